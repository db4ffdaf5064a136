package io.armillary.ejb.entity;

import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import org.hibernate.query.BindableType;
import org.hibernate.type.AbstractSingleColumnStandardBasicType;
import org.hibernate.type.descriptor.java.ObjectJavaType;
import org.hibernate.type.descriptor.jdbc.ObjectJdbcType;

/** The type of a parameter that Hibernate is to hand to the driver as it is. */
final class DriverValue extends AbstractSingleColumnStandardBasicType<Object> {
  static final BindableType<Object> TYPE = new DriverValue();

  private static final long serialVersionUID = 1L;

  private DriverValue() {
    super(
        new ObjectJdbcType(Types.JAVA_OBJECT) {
          @Override
          public <X> org.hibernate.type.descriptor.ValueBinder<X> getBinder(
              org.hibernate.type.descriptor.java.JavaType<X> type) {
            return new org.hibernate.type.descriptor.jdbc.BasicBinder<>(type, this) {
              @Override
              protected void doBind(
                  PreparedStatement statement,
                  X value,
                  int index,
                  org.hibernate.type.descriptor.WrapperOptions options)
                  throws SQLException {
                statement.setObject(index, value);
              }

              @Override
              protected void doBind(
                  CallableStatement statement,
                  X value,
                  String name,
                  org.hibernate.type.descriptor.WrapperOptions options)
                  throws SQLException {
                statement.setObject(name, value);
              }
            };
          }
        },
        ObjectJavaType.INSTANCE);
  }

  @Override
  public String getName() {
    return "driver_value";
  }
}
