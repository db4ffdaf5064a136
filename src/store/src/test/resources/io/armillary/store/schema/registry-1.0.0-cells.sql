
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

CREATE SCHEMA cells;

CREATE FUNCTION cells.armillary_check_parents() RETURNS trigger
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

CREATE FUNCTION cells.armillary_keep_records() RETURNS trigger
    LANGUAGE plpgsql
    AS $$BEGIN
  RAISE restrict_violation USING
    MESSAGE = format('records of %s are never deleted, and their keys never change', TG_TABLE_NAME);
END$$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE cells.armillary_attribute (
    name text NOT NULL,
    value text NOT NULL
);

CREATE TABLE cells.armillary_group (
    id bigint NOT NULL,
    dimensions text NOT NULL
);

ALTER TABLE cells.armillary_group ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME cells.armillary_group_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);

CREATE TABLE cells.choice (
    visit bigint NOT NULL,
    instrument text NOT NULL COLLATE pg_catalog."C",
    filter text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE cells.filter (
    instrument text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    band text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE cells.instrument (
    name text NOT NULL COLLATE pg_catalog."C"
);

CREATE TABLE cells.skymap (
    name text NOT NULL COLLATE pg_catalog."C",
    hash bytea
);

CREATE TABLE cells.tract (
    id bigint NOT NULL,
    skymap text NOT NULL COLLATE pg_catalog."C",
    region bytea,
    _cell bigint
);
ALTER TABLE ONLY cells.tract ALTER COLUMN region SET STATISTICS 0;

CREATE TABLE cells.visit (
    id bigint NOT NULL,
    _xmin double precision,
    instrument text NOT NULL COLLATE pg_catalog."C",
    filter text NOT NULL COLLATE pg_catalog."C",
    name text COLLATE pg_catalog."C",
    good boolean,
    region bytea,
    timespan int8range,
    _cell bigint
);
ALTER TABLE ONLY cells.visit ALTER COLUMN region SET STATISTICS 0;

COPY cells.armillary_attribute (name, value) FROM stdin;
version:io.armillary.dimensions	1.0.0
sky_index	cells
universe	namespace: released\nversion: 1\nskypix:\n  common: htm7\n  htm: {class: HtmPixelization, max_level: 10}\nelements:\n  instrument: {governor: true, keys: [{name: name, type: string, length: 32}]}\n  skymap:\n    governor: true\n    keys: [{name: name, type: string, length: 64}, {name: hash, type: hash, nbytes: 40}]\n  band: {keys: [{name: name, type: string, length: 32}], implied_union_target: filter, is_cached: true}\n  filter: {keys: [{name: name, type: string, length: 32}], requires: [instrument], implies: [band], is_cached: true}\n  visit:\n    keys: [{name: id, type: int}, {name: name, type: string, length: 64}]\n    requires: [instrument]\n    implies: [filter]\n    metadata: [{name: xmin, type: float}, {name: good, type: bool}]\n  tract: {keys: [{name: id, type: int}], requires: [skymap]}\n  choice: {requires: [visit, filter], populated_by: visit}\ntopology:\n  spatial: {observations: [visit], maps: [tract]}\n  temporal: {times: [visit]}\n
digest:instrument	9fbc1e5985fd3d4a5dccd8e51db1b7d17c56a0e6178678d36097e4d55125f818
digest:skymap	569f805ad39b3b276b30549e96a5faafd8fed56dd86414ff0ae86203131c93e3
digest:filter	b172168caa2ece71279bed5d5152c5d0dbfdcbdb5622336e5362bb8c840432b2
digest:tract	56e23bc26fc13df2096f66585bc60d08d215687cb09771020d367aee630036cd
digest:visit	a6b3738649403e84a2341d07865e8c6c3427e5b7db2f8502d361aca746ee58fe
digest:choice	fce411b34778fdd40a7b4b6d163e9375147edb28348c02f0d75f35d53ceb1f6b
\.

COPY cells.armillary_group (id, dimensions) FROM stdin;
1	skymap,tract
\.

COPY cells.choice (visit, instrument, filter) FROM stdin;
1	Caméra	f
\.

COPY cells.filter (instrument, name, band) FROM stdin;
Caméra	f	r
\.

COPY cells.instrument (name) FROM stdin;
Caméra
\.

COPY cells.skymap (name, hash) FROM stdin;
m	\\x00ff10
\.

COPY cells.tract (id, skymap, region, _cell) FROM stdin;
1	m	\\x62de87ffc63cfe1840b67a13bf9e1c19400000000000000000399d52a246dfa13f	7358878938530212168
2	m	\\x637852b3f6e0659abf3743ceab629e72bf7542bf5b31fdef3f00000000000000000000000000000000	1197973452461337061
3	m	\N	\N
\.

COPY cells.visit (id, _xmin, instrument, filter, name, good, region, timespan, _cell) FROM stdin;
1	0.1	Caméra	f	007	t	\\x702186acc070feef3fd423466185de81bf1edd892b0bdf91bf2186acc070feef3f8024466185de813f1edd892b0bdf91bf2186acc070feef3f8024466185de813f1edd892b0bdf913f2186acc070feef3fd423466185de81bf1edd892b0bdf913f	[1748746800123456789,1748746830000000000)	7214766603047534592
2	NaN	Caméra	f	\N	f	\\x63c7de10258261913cd649bc098c84683c000000000000f03f2765ea031df6533f399d52a246dfa13f	(,1483228836000000000)	7539025776218210304
3	\N	Caméra	f	\N	\N	\\x638e162921fb08e7bfaf4613aea6c4d0bf1c163c52b791e4bfe4e2a99b0626d73ff65b8a41358ce33f	empty	8711850862206325839
9223372036854775807	\N	Caméra	f	\N	\N	\N	\N	\N
\.

SELECT pg_catalog.setval('cells.armillary_group_id_seq', 1, true);

ALTER TABLE ONLY cells.armillary_attribute
    ADD CONSTRAINT armillary_attribute_pkey PRIMARY KEY (name);

ALTER TABLE ONLY cells.armillary_group
    ADD CONSTRAINT armillary_group_dimensions_key UNIQUE (dimensions);

ALTER TABLE ONLY cells.armillary_group
    ADD CONSTRAINT armillary_group_pkey PRIMARY KEY (id);

ALTER TABLE ONLY cells.choice
    ADD CONSTRAINT choice_pkey PRIMARY KEY (instrument, visit, filter);

ALTER TABLE ONLY cells.filter
    ADD CONSTRAINT filter_pkey PRIMARY KEY (instrument, name);

ALTER TABLE ONLY cells.instrument
    ADD CONSTRAINT instrument_pkey PRIMARY KEY (name);

ALTER TABLE ONLY cells.skymap
    ADD CONSTRAINT skymap_hash_key UNIQUE (hash);

ALTER TABLE ONLY cells.skymap
    ADD CONSTRAINT skymap_pkey PRIMARY KEY (name);

ALTER TABLE ONLY cells.tract
    ADD CONSTRAINT tract_pkey PRIMARY KEY (skymap, id);

ALTER TABLE ONLY cells.visit
    ADD CONSTRAINT visit_instrument_name_key UNIQUE (instrument, name);

ALTER TABLE ONLY cells.visit
    ADD CONSTRAINT visit_pkey PRIMARY KEY (instrument, id);

CREATE INDEX tract__cell_idx ON cells.tract USING btree (_cell);

CREATE INDEX visit__cell_idx ON cells.visit USING btree (_cell);

CREATE INDEX visit_timespan_idx ON cells.visit USING gist (timespan);

CREATE TRIGGER check_parents_on_insert AFTER INSERT ON cells.choice REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_check_parents('filter', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "filter" AS "filter" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."filter" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."name" = "_k"."filter")) IS NULL LIMIT 1', 'visit', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "visit" AS "visit" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."visit" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."id" = "_k"."visit")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_insert AFTER INSERT ON cells.filter REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_check_parents('instrument', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."instrument" _p WHERE ("_p"."name" = "_k"."instrument")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_insert AFTER INSERT ON cells.tract REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_check_parents('skymap', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "skymap" AS "skymap" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."skymap" _p WHERE ("_p"."name" = "_k"."skymap")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_insert AFTER INSERT ON cells.visit REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_check_parents('filter', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "filter" AS "filter" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."filter" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."name" = "_k"."filter")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_update AFTER UPDATE ON cells.choice REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_check_parents('filter', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "filter" AS "filter" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."filter" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."name" = "_k"."filter")) IS NULL LIMIT 1', 'visit', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "visit" AS "visit" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."visit" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."id" = "_k"."visit")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_update AFTER UPDATE ON cells.filter REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_check_parents('instrument', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."instrument" _p WHERE ("_p"."name" = "_k"."instrument")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_update AFTER UPDATE ON cells.tract REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_check_parents('skymap', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "skymap" AS "skymap" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."skymap" _p WHERE ("_p"."name" = "_k"."skymap")) IS NULL LIMIT 1');

CREATE TRIGGER check_parents_on_update AFTER UPDATE ON cells.visit REFERENCING NEW TABLE AS written FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_check_parents('filter', 'SELECT to_json(_k)::text FROM (SELECT DISTINCT "instrument" AS "instrument", "filter" AS "filter" FROM written OFFSET 0) _k WHERE (SELECT true FROM %I."filter" _p WHERE ("_p"."instrument" = "_k"."instrument" AND "_p"."name" = "_k"."filter")) IS NULL LIMIT 1');

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF instrument, filter, visit OR TRUNCATE ON cells.choice FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF instrument, name OR TRUNCATE ON cells.filter FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF name OR TRUNCATE ON cells.instrument FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF name OR TRUNCATE ON cells.skymap FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF skymap, id OR TRUNCATE ON cells.tract FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_keep_records();

CREATE TRIGGER keep_records BEFORE DELETE OR UPDATE OF instrument, id OR TRUNCATE ON cells.visit FOR EACH STATEMENT EXECUTE FUNCTION cells.armillary_keep_records();

