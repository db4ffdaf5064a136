
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA postgis;

CREATE FUNCTION postgis.armillary_check_parents() RETURNS trigger
    LANGUAGE plpgsql
    AS $$DECLARE missing text;
BEGIN
  FOR i IN 0 .. TG_NARGS - 1 BY 2 LOOP
    EXECUTE format(TG_ARGV[i + 1], TG_TABLE_SCHEMA) INTO missing;
    IF missing IS NOT NULL THEN
      RAISE foreign_key_violation USING CONSTRAINT = TG_ARGV[i], DETAIL = missing,
        MESSAGE = format('a row of %s has no %s', TG_TABLE_NAME, TG_ARGV[i]);
    END IF;
  END LOOP;
  RETURN NULL;
END$$;

CREATE FUNCTION postgis.armillary_keep_records() RETURNS trigger
    LANGUAGE plpgsql
    AS $$BEGIN
  RAISE restrict_violation USING
    MESSAGE = format('records of %s are never deleted, and their keys never change', TG_TABLE_NAME);
END$$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE postgis.armillary_attribute (
    name text NOT NULL,
    value text NOT NULL
);

CREATE TABLE postgis.armillary_group (
    id bigint NOT NULL,
    dimensions text NOT NULL
);

ALTER TABLE postgis.armillary_group ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME postgis.armillary_group_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE postgis.choice (
    visit bigint NOT NULL,
    instrument text NOT NULL COLLATE pg_catalog."C",
    filter text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE postgis.filter (
    instrument text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    band text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE postgis.instrument (
    name text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE postgis.skymap (
    name text NOT NULL COLLATE pg_catalog."C",
    hash bytea
);

CREATE TABLE postgis.tract (
    id bigint NOT NULL,
    skymap text NOT NULL COLLATE pg_catalog."C",
    region bytea,
    _footprint public.geography
);
ALTER TABLE ONLY postgis.tract ALTER COLUMN region SET STATISTICS 0;

CREATE TABLE postgis.visit (
    id bigint NOT NULL,
    _xmin double precision,
    instrument text NOT NULL COLLATE pg_catalog."C",
    filter text NOT NULL COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    good boolean,
    region bytea,
    timespan int8range,
    _footprint public.geography
);
ALTER TABLE ONLY postgis.visit ALTER COLUMN region SET STATISTICS 0;

COPY postgis.armillary_attribute (name, value) FROM stdin;
version:io.armillary.dimensions	1.0.0
sky_index	postgis
universe	namespace: released\nversion: 1\nskypix:\n  common: htm7\n  htm: {class: HtmPixelization, max_level: 10}\nelements:\n  instrument: {governor: true, keys: [{name: name, type: string, length: 32}]}\n  skymap:\n    governor: true\n    keys: [{name: name, type: string, length: 64}, {name: hash, type: hash, nbytes: 40}]\n  band: {keys: [{name: name, type: string, length: 32}], implied_union_target: filter, is_cached: true}\n  filter: {keys: [{name: name, type: string, length: 32}], requires: [instrument], implies: [band], is_cached: true}\n  visit:\n    keys: [{name: id, type: int}, {name: name, type: string, length: 64}]\n    requires: [instrument]\n    implies: [filter]\n    metadata: [{name: xmin, type: float}, {name: good, type: bool}]\n  tract: {keys: [{name: id, type: int}], requires: [skymap]}\n  choice: {requires: [visit, filter], populated_by: visit}\ntopology:\n  spatial: {observations: [visit], maps: [tract]}\n  temporal: {times: [visit]}\n
digest:instrument	9fbc1e5985fd3d4a5dccd8e51db1b7d17c56a0e6178678d36097e4d55125f818
digest:skymap	569f805ad39b3b276b30549e96a5faafd8fed56dd86414ff0ae86203131c93e3
digest:filter	b172168caa2ece71279bed5d5152c5d0dbfdcbdb5622336e5362bb8c840432b2
digest:tract	05b94eea10c8de1744b4b27ff62ea0b388940d04d22c388349cbb9a74f09d8b9
digest:visit	5b87f97b3ba42fbaa1cbfd5e90977471c81a24420b5fc613877c8f320d4ffaa3
digest:choice	fce411b34778fdd40a7b4b6d163e9375147edb28348c02f0d75f35d53ceb1f6b
\.

COPY postgis.armillary_group (id, dimensions) FROM stdin;
1	skymap,tract
\.

COPY postgis.choice (visit, instrument, filter) FROM stdin;
1	Caméra	f
\.

COPY postgis.filter (instrument, name, band) FROM stdin;
Caméra	f	r
\.

COPY postgis.instrument (name) FROM stdin;
Caméra
\.

COPY postgis.skymap (name, hash) FROM stdin;
m	\\x00ff10
\.

COPY postgis.tract (id, skymap, region, _footprint) FROM stdin;
1	m	\\x62de87ffc63cfe1840b67a13bf9e1c19400000000000000000399d52a246dfa13f	0103000020E61000000100000011000000060F33C20AE803C00C3BE3F0401DF03F3538E2D5E31C03C04554089B5BA7DF3F31FE42E19ECF00C09DDB22C5AF31AE3F04B24590BDB3FABFFA688185DEE0CDBFF930D572C584F2BF8793B22A59A3D5BF1EF13BC25BA2E4BF97FA8BF6CC9ACEBFC4DB71D120C4CABFE21F66CC78D3A83F6F1FEB847F5BB53FF7654B9CE9C6DE3FC4780106131AC83FFB8A513B06C1EF3F1FBF306AADE8B63FD87D64A43E14F83FA41FEA9B975AC9BF410A794C510DFF3F5EED6E4AEC2EE4BF4A788CE2E2DD0140BAAA3B020148F2BFDB8316236BB40240775B500B2F7DFABF11C4880784E90140E875256542BB00C02578115B4938FF3F88813ADA0E1203C0EAF4409F5F4CF83F060F33C20AE803C00C3BE3F0401DF03F
2	m	\\x637852b3f6e0659abf3743ceab629e72bf7542bf5b31fdef3f00000000000000000000000000000000	0104000020E6100000060000000101000000E1C5A5DAFC3F65C0956D07EF002056400101000000B8904A25034065C0E87FF810FF1F56400101000000D35FC4D5114065C0CB11212A002056400101000000FF464B2AEE3F65C0299BDCD5FF1F5640010100000000000000004065C06415B8F200205640010100000000000000004065C09CEA470DFF1F5640
3	m	\N	\N
\.

COPY postgis.visit (id, _xmin, instrument, filter, name, good, region, timespan, _footprint) FROM stdin;
1	0.1	Caméra	f	007	t	\\x702186acc070feef3fd423466185de81bf1edd892b0bdf91bf2186acc070feef3f8024466185de813f1edd892b0bdf91bf2186acc070feef3f8024466185de813f1edd892b0bdf913f2186acc070feef3fd423466185de81bf1edd892b0bdf913f	[1748746800123456789,1748746830000000000)	0103000020E61000000100000005000000CCFEFFFFFFFFDFBF000000000000F0BF000000000000E03F000000000000F0BF000000000000E03F000000000000F03FCCFEFFFFFFFFDFBF000000000000F03FCCFEFFFFFFFFDFBF000000000000F0BF
2	NaN	Caméra	f	\N	f	\\x63c7de10258261913cd649bc098c84683c000000000000f03f2765ea031df6533f399d52a246dfa13f	(,1483228836000000000)	0103000020E6100000010000001100000084ABB3DDFF696640006F69907EFD55407B544C2200C663C0006F69907EFD55407A544C2200F660C0FF6E69907EFD5540F3A89844004C5CC0FF6E69907EFD5540F1A8984400AC56C0FF6E69907EFD5540F0A89844000C51C0FF6E69907EFD5540E451318900D846C0FF6E69907EFD5540CFA36212013037C0FF6E69907EFD5540127B544C2200E6BFFF6E69907EFD55401C5C9DEDFECF3540FF6E69907EFD554009AECE76FF274640FF6E69907EFD5540015767BBFFB35040FF6E69907EFD5540015767BBFF535640FF6E69907EFD5540045767BBFFF35B40FF6E69907EFD554082ABB3DDFFC96040FF6E69907EFD554082ABB3DDFF996340FF6E69907EFD554084ABB3DDFF696640006F69907EFD5540
3	\N	Caméra	f	\N	\N	\\x638e162921fb08e7bfaf4613aea6c4d0bf1c163c52b791e4bfe4e2a99b0626d73ff65b8a41358ce33f	empty	0104000020E6100000060000000101000000C1135157A4555DC06D3A5F12855650C001010000004BF4F484091366C0FA6FC5FBCF9420C00101000000B66C2DCA144763409147B6D6AF6643C00101000000997E9032A5775EC0A19FC7A4043E39C0010100000001000000000064C078F9A0D2F0FF13C0010100000000000000000064C068F0D5F200C052C0
9223372036854775807	\N	Caméra	f	\N	\N	\N	\N	\N
\.

SELECT pg_catalog.setval('postgis.armillary_group_id_seq', 1, true);

ALTER TABLE ONLY postgis.armillary_attribute
    ADD CONSTRAINT armillary_attribute_pkey PRIMARY KEY (name);

ALTER TABLE ONLY postgis.armillary_group
    ADD CONSTRAINT armillary_group_dimensions_key UNIQUE (dimensions);

ALTER TABLE ONLY postgis.armillary_group
    ADD CONSTRAINT armillary_group_pkey PRIMARY KEY (id);

ALTER TABLE ONLY postgis.choice
    ADD CONSTRAINT choice_pkey PRIMARY KEY (instrument, visit, filter);

ALTER TABLE ONLY postgis.filter
    ADD CONSTRAINT filter_pkey PRIMARY KEY (instrument, name);

ALTER TABLE ONLY postgis.instrument
    ADD CONSTRAINT instrument_pkey PRIMARY KEY (name);

ALTER TABLE ONLY postgis.skymap
    ADD CONSTRAINT skymap_hash_key UNIQUE (hash);

ALTER TABLE ONLY postgis.skymap
    ADD CONSTRAINT skymap_pkey PRIMARY KEY (name);

ALTER TABLE ONLY postgis.tract
    ADD CONSTRAINT tract_pkey PRIMARY KEY (skymap, id);

ALTER TABLE ONLY postgis.visit
    ADD CONSTRAINT visit_instrument_name_key UNIQUE (instrument, name);

ALTER TABLE ONLY postgis.visit
    ADD CONSTRAINT visit_pkey PRIMARY KEY (instrument, id);

CREATE INDEX tract__footprint_idx ON postgis.tract USING gist (_footprint);

CREATE INDEX visit__footprint_idx ON postgis.visit USING gist (_footprint);

CREATE INDEX visit_timespan_idx ON postgis.visit USING gist (timespan);

CREATE TRIGGER check_parents_on_insert AFTER INSERT ON postgis.choice REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_check_parents('filter', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "filter" AS "filter" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."filter" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."name" = "_k"."filter")) IS NULL LIMIT 1', 'visit', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "visit" AS "visit" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."visit" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."id" = "_k"."visit")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_insert AFTER INSERT ON postgis.filter REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_check_parents('instrument', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."instrument" _p WHERE ("_p"."name" = "_k"."instrument")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_insert AFTER INSERT ON postgis.tract REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_check_parents('skymap', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "skymap" AS "skymap" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."skymap" _p WHERE ("_p"."name" = "_k"."skymap")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_insert AFTER INSERT ON postgis.visit REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_check_parents('filter', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "filter" AS "filter" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."filter" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."name" = "_k"."filter")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_update AFTER UPDATE ON postgis.choice REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_check_parents('filter', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "filter" AS "filter" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."filter" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."name" = "_k"."filter")) IS NULL LIMIT 1', 'visit', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "visit" AS "visit" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."visit" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."id" = "_k"."visit")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_update AFTER UPDATE ON postgis.filter REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_check_parents('instrument', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."instrument" _p WHERE ("_p"."name" = "_k"."instrument")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_update AFTER UPDATE ON postgis.tract REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_check_parents('skymap', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "skymap" AS "skymap" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."skymap" _p WHERE ("_p"."name" = "_k"."skymap")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_update AFTER UPDATE ON postgis.visit REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_check_parents('filter', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "filter" AS "filter" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."filter" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."name" = "_k"."filter")) IS NULL LIMIT 1');

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF instrument, filter, visit OR TRUNCATE ON postgis.choice FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF instrument, name OR TRUNCATE ON postgis.filter FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF name OR TRUNCATE ON postgis.instrument FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF name OR TRUNCATE ON postgis.skymap FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF skymap, id OR TRUNCATE ON postgis.tract FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF instrument, id OR TRUNCATE ON postgis.visit FOR EACH STATEMENT EXECUTE FUNCTION postgis.armillary_keep_records();

