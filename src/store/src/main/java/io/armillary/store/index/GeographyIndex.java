package io.armillary.store.index;

import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.core.sky.Cap;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import java.util.List;
import java.util.Optional;
import org.geolatte.geom.Geometry;
import org.geolatte.geom.codec.Wkb;

/**
 * GiST on a PostGIS {@code geography} column, which compares boxes in three dimensions.
 *
 * @param schema where the extension is
 */
record GeographyIndex(String schema) implements SkyIndex {
  static final String NAME = "postgis";

  static Optional<SkyIndex> find(SqlSession session) {
    return session
        .strings(
            Sql.of(
                "SELECT nspname FROM pg_extension JOIN pg_namespace n ON n.oid = extnamespace WHERE extname = 'postgis' AND has_schema_privilege(n.oid, 'USAGE')"))
        .stream()
        .findFirst()
        .map(GeographyIndex::new);
  }

  static void tryToInstall(SqlSession session) {
    session.execute(
        Sql.of(
            "DO $$ BEGIN CREATE EXTENSION IF NOT EXISTS postgis SCHEMA public; EXCEPTION WHEN OTHERS THEN NULL; END $$"));
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String column() {
    return "_footprint";
  }

  @Override
  public Sql columnType() {
    return Sql.name(schema, "geography");
  }

  @Override
  public Sql method() {
    return Sql.of("gist");
  }

  @Override
  public SqlType entryType() {
    return SqlType.HASH;
  }

  @Override
  public Object entry(Region region) {
    return Hash.of(Footprints.of(region));
  }

  @Override
  public Class<?> attributeClass() {
    return Geometry.class;
  }

  @Override
  public Object attribute(Region region) {
    return Wkb.fromWkb(org.geolatte.geom.ByteBuffer.from(Footprints.of(region)));
  }

  @Override
  public Sql mayOverlap(SqlSession session, Sql table, Sql column, List<Cap> caps) {
    return Sql.any(
        caps.stream()
            .map(
                cap ->
                    Sql.of(
                        "{} OPERATOR({}.&&) CAST({} AS {})",
                        column,
                        Sql.name(schema),
                        Sql.value(entryType(), Hash.of(Footprints.extremes(cap))),
                        columnType()))
            .toList());
  }
}
