package io.armillary.store.entity;

import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import net.postgis.jdbc.PGgeographyLW;
import org.geolatte.geom.ByteBuffer;
import org.geolatte.geom.Geometry;
import org.geolatte.geom.codec.Wkb;
import org.hibernate.type.SqlTypes;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.jdbc.BasicBinder;
import org.hibernate.type.descriptor.jdbc.BasicExtractor;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.jspecify.annotations.Nullable;

/**
 * Carries a footprint between the driver and Hibernate Spatial's geometry, through PostGIS JDBC's
 * {@link PGgeographyLW}. It binds extended WKB as untyped text, so it works with the extension in
 * any schema, and with a pool whose driver has not registered PostGIS's types.
 */
public class FootprintJdbcType implements JdbcType {
  private static final long serialVersionUID = 1L;

  @Override
  public int getJdbcTypeCode() {
    return Types.OTHER;
  }

  @Override
  public int getDefaultSqlTypeCode() {
    return SqlTypes.GEOGRAPHY;
  }

  @Override
  public <X> ValueBinder<X> getBinder(JavaType<X> type) {
    return new BasicBinder<>(type, this) {
      @Override
      protected void doBind(PreparedStatement statement, X value, int index, WrapperOptions options)
          throws SQLException {
        statement.setObject(
            index, geography(type.unwrap(value, Geometry.class, options)).getValue(), Types.OTHER);
      }

      @Override
      protected void doBind(
          CallableStatement statement, X value, String name, WrapperOptions options)
          throws SQLException {
        statement.setObject(
            name, geography(type.unwrap(value, Geometry.class, options)).getValue(), Types.OTHER);
      }
    };
  }

  @Override
  public <X> ValueExtractor<X> getExtractor(JavaType<X> type) {
    return new BasicExtractor<>(type, this) {
      @Override
      protected X doExtract(ResultSet row, int index, WrapperOptions options) throws SQLException {
        return type.wrap(geometry(row.getString(index)), options);
      }

      @Override
      protected X doExtract(CallableStatement call, int index, WrapperOptions options)
          throws SQLException {
        return type.wrap(geometry(call.getString(index)), options);
      }

      @Override
      protected X doExtract(CallableStatement call, String name, WrapperOptions options)
          throws SQLException {
        return type.wrap(geometry(call.getString(name)), options);
      }
    };
  }

  private static PGgeographyLW geography(Geometry<?> footprint) throws SQLException {
    return new PGgeographyLW(Wkb.toWkb(footprint).toString());
  }

  /**
   * PostGIS JDBC would repeat the SRID in each point of a multipoint, which Geolatte cannot read.
   */
  private static @Nullable Geometry<?> geometry(@Nullable String hex) {
    return hex == null ? null : Wkb.fromWkb(ByteBuffer.from(hex));
  }
}
