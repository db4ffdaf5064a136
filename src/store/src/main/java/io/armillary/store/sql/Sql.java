package io.armillary.store.sql;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** SQL text with its bound values. A user's text enters it only as a quoted name or a value. */
public final class Sql {
  public static final Sql TRUE = of("TRUE");
  public static final Sql FALSE = of("FALSE");
  public static final Sql NOTHING = of("");

  /** A value, or a Java array of values, in the form that the driver takes. */
  public record Parameter(SqlType type, @Nullable Object value, boolean array) {}

  private final String text;
  private final List<Parameter> parameters;

  private Sql(String text, List<Parameter> parameters) {
    this.text = text;
    this.parameters = parameters;
  }

  /** Fills each {@code {}} of a template that is written in our source. */
  public static Sql of(String template, Sql... parts) {
    StringBuilder text = new StringBuilder();
    List<Parameter> parameters = new ArrayList<>();
    int from = 0;
    for (Sql part : parts) {
      int hole = template.indexOf("{}", from);
      text.append(template, from, hole).append(part.text);
      parameters.addAll(part.parameters);
      from = hole + 2;
    }
    return new Sql(text.append(template, from, template.length()).toString(), parameters);
  }

  public static Sql name(String identifier) {
    return new Sql('"' + identifier.replace("\"", "\"\"") + '"', List.of());
  }

  public static Sql name(String qualifier, String identifier) {
    return of("{}.{}", name(qualifier), name(identifier));
  }

  public static Sql names(Collection<String> identifiers) {
    return list(identifiers.stream().map(Sql::name).toList());
  }

  public static Sql number(long number) {
    return new Sql(Long.toString(number), List.of());
  }

  /** Returns a string constant, for the statements that take no bound values. */
  public static Sql literal(String text) {
    return new Sql("E'" + text.replace("\\", "\\\\").replace("'", "''") + "'", List.of());
  }

  public static Sql value(SqlType type, @Nullable Object value) {
    return new Sql(
        "CAST(? AS " + type.sqlName() + ")" + type.collation(),
        List.of(new Parameter(type, type.toJdbc(value), false)));
  }

  public static Sql text(String value) {
    return value(SqlType.STRING, value);
  }

  public static Sql bytes(byte[] value) {
    return new Sql("CAST(? AS bytea)", List.of(new Parameter(SqlType.BYTES, value, false)));
  }

  public static Sql array(SqlType type, Collection<? extends @Nullable Object> values) {
    Object[] array =
        (Object[]) java.lang.reflect.Array.newInstance(type.jdbcClass(), values.size());
    int i = 0;
    for (Object value : values) {
      array[i++] = type.toJdbc(value);
    }
    return new Sql(
        "CAST(? AS " + type.sqlName() + "[])" + type.collation(),
        List.of(new Parameter(type, array, true)));
  }

  /** Returns a table of rows of values, to be given an alias. */
  public static Sql rows(
      List<SqlType> types, Collection<? extends List<? extends @Nullable Object>> rows) {
    List<Sql> arrays = new ArrayList<>();
    for (SqlType type : types) {
      List<@Nullable Object> column = new ArrayList<>(rows.size());
      rows.forEach(row -> column.add(row.get(arrays.size())));
      arrays.add(array(type, column));
    }
    return of("unnest({})", list(arrays));
  }

  public static Sql list(Collection<Sql> items) {
    return join(", ", items);
  }

  public static Sql all(Collection<Sql> conditions) {
    List<Sql> binding = conditions.stream().filter(condition -> !TRUE.equals(condition)).toList();
    return binding.isEmpty() ? TRUE : of("({})", join(" AND ", binding));
  }

  public static Sql any(Collection<Sql> conditions) {
    return conditions.contains(TRUE)
        ? TRUE
        : conditions.isEmpty() ? FALSE : of("({})", join(" OR ", conditions));
  }

  private static Sql join(String separator, Collection<Sql> parts) {
    StringJoiner text = new StringJoiner(separator);
    List<Parameter> parameters = new ArrayList<>();
    for (Sql part : parts) {
      text.add(part.text);
      parameters.addAll(part.parameters);
    }
    return new Sql(text.toString(), parameters);
  }

  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public String toString() {
    return text;
  }
}
