package io.armillary.bench.timing;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** An extension of PostgreSQL in which questions about the sky are written by hand. */
enum SqlDialect {
  POSTGIS(
      "PostGIS",
      "postgis",
      "geography",
      "ST_Intersects(d.area, ST_Point({ra}, {dec})::geography)",
      // One degree is this many metres on PostGIS's sphere.
      "ST_DWithin(d.area, ST_Point(?, ?)::geography, "
          + Math.toRadians(6_371_008.77141506)
          + ", false)",
      "ST_Intersects(d.area, p.area)"),
  PGSPHERE(
      "pgSphere",
      "pg_sphere",
      "spoly",
      "d.area ~ spoint(radians({ra}), radians({dec}))",
      "d.area && scircle(spoint(radians(?), radians(?)), radians(1))",
      "d.area && p.area");

  final String title;
  final String extension;
  final String type;
  private final String point;
  private final String cone;
  private final String join;

  SqlDialect(String title, String extension, String type, String point, String cone, String join) {
    this.title = title;
    this.extension = extension;
    this.type = type;
    this.point = point;
    this.cone = cone;
    this.join = join;
  }

  /** Fills in the tests of a {@link Question}'s SQL. */
  String sql(String template) {
    return template
        .replace("{point}", point.replace("{ra}", "?").replace("{dec}", "?"))
        .replace("{position}", point.replace("{ra}", "at.ra").replace("{dec}", "at.dec"))
        .replace("{cone}", cone)
        .replace("{join}", join);
  }

  /** Returns a polygon as text for COPY, with every bit of its angles. */
  String text(Region region) {
    List<SkyPoint> vertices = ((Region.Polygon) region).vertices();
    if (this == PGSPHERE) {
      return vertices.stream()
          .map(
              vertex ->
                  "(" + Math.toRadians(vertex.ra()) + "," + Math.toRadians(vertex.dec()) + ")")
          .collect(Collectors.joining(",", "{", "}"));
    }
    ByteBuffer bytes = ByteBuffer.allocate(13 + 16 * (vertices.size() + 1));
    bytes.put((byte) 0).putInt(3).putInt(1).putInt(vertices.size() + 1);
    for (int i = 0; i <= vertices.size(); i++) {
      SkyPoint vertex = vertices.get(i % vertices.size());
      bytes.putDouble(Math.IEEEremainder(vertex.ra(), 360)).putDouble(vertex.dec());
    }
    return HexFormat.of().formatHex(bytes.array());
  }
}
