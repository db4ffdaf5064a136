package io.armillary.store.plan;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.relation.Column;
import io.armillary.api.relation.Relation;
import io.armillary.core.expression.Moment;
import io.armillary.core.query.Term;
import io.armillary.core.query.TermType;
import io.armillary.core.query.Upload;
import io.armillary.core.sky.Cap;
import io.armillary.core.universe.Descriptions;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlSession;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tables that one SQL statement joins, with the conditions that it applies. */
public final class SqlFragment {

  /**
   * A statement takes at most 65,535 bound values. The rest of those are for its lists of data IDs
   * and its sky join.
   */
  private static final int MAX_BOUND_VALUES = 60_000;

  /** Past this, conditions that only help an index cost more to plan than they save. */
  private static final int MAX_BOUND_VALUES_WITH_HINTS = 8_000;

  private final SqlSession session;
  private final Catalog catalog;
  private final List<String> names = new ArrayList<>();
  private final List<Sql> sources = new ArrayList<>();
  private final List<Sql> conditions = new ArrayList<>();
  private final List<String> tests = new ArrayList<>();
  private final Map<Column, Sql> columns = new LinkedHashMap<>();
  private final Map<DimensionElement, String> aliases = new HashMap<>();
  private final Map<Term, Object> fixedKeys = new HashMap<>();
  private int boundValues;
  private double estimate = -1;

  SqlFragment(SqlSession session, Catalog catalog) {
    this.session = session;
    this.catalog = catalog;
  }

  void join(DimensionElement element) {
    ElementTable table = catalog.table(element);
    aliases.put(
        element,
        join(
            element.name(),
            table.source(),
            new Relation.Records(element).columns(),
            table.columns()));
  }

  void join(Upload upload) {
    List<Dimension> keys = upload.group().required();
    Sql rows =
        Sql.rows(keys.stream().map(key -> SqlType.of(key.keyField())).toList(), upload.rows());
    join(
        "a list of " + upload.rows().size() + " data IDs",
        Sql.of("(SELECT * FROM {} _ids ({}))", rows, Sql.names(Descriptions.names(keys))),
        keys.stream().<Column>map(Column.Key::new).toList(),
        Descriptions.names(keys));
  }

  private String join(String name, Sql source, List<Column> given, List<String> columnNames) {
    String alias = "t" + sources.size();
    names.add(name);
    sources.add(Sql.of("{} {}", source, Sql.name(alias)));
    for (int i = 0; i < given.size(); i++) {
      Sql column = Sql.name(alias, columnNames.get(i));
      Sql earlier = columns.putIfAbsent(given.get(i), column);
      if (earlier != null) {
        conditions.add(Sql.of("{} = {}", earlier, column));
      }
    }
    return alias;
  }

  /** Applies as much of a condition as SQL can, and returns whether that is all of it. */
  boolean restrict(Term condition) {
    TermTranslator translator = new TermTranslator(this);
    boolean exact = translator.isExact(condition);
    int room = (exact ? MAX_BOUND_VALUES : MAX_BOUND_VALUES_WITH_HINTS) - boundValues;
    Sql sql = room > 0 ? translator.implied(condition) : Sql.TRUE;
    if (sql.parameters().size() >= room) {
      return false;
    }
    boundValues += sql.parameters().size();
    if (!Sql.TRUE.equals(sql)) {
      conditions.add(sql);
      tests.add((exact ? "" : "an index or bound allows ") + condition);
    }
    if (exact
        && condition instanceof Term.InSet in
        && in.values().size() == 1
        && in.member() instanceof Term.Reference member
        && member.column() instanceof Column.Key) {
      fixedKeys.put(member, in.values().iterator().next());
    }
    return exact;
  }

  Set<Column> columns() {
    return columns.keySet();
  }

  Sql column(Column column) {
    return requireNonNull(columns.get(column));
  }

  /** Selects every row whose region of an element overlaps any of the caps, and maybe others. */
  Sql mayOverlap(DimensionElement element, List<Cap> caps) {
    if (caps.stream().anyMatch(cap -> cap.chord() >= Cap.WHOLE_SKY.chord())) {
      return Sql.TRUE;
    }
    return catalog
        .skyIndex()
        .mayOverlap(
            session,
            catalog.table(element).sourceWithRepeats(),
            Sql.name(requireNonNull(aliases.get(element)), catalog.skyIndex().column()),
            caps);
  }

  double typicalChord(DimensionElement element) {
    return catalog.regionSizes().typicalChord(session, catalog.table(element).sourceWithRepeats());
  }

  /** Returns how many rows the database expects. */
  double estimate() {
    if (estimate < 0) {
      estimate = session.expectedRows(Sql.of("SELECT 1 {}", from(Sql.TRUE)));
    }
    return estimate;
  }

  /**
   * Returns the statement for some terms of every row. A key that a condition fixes is not read.
   */
  public Sql select(List<Term> terms, boolean distinct, Sql condition) {
    TermTranslator translator = new TermTranslator(this);
    return Sql.of(
        distinct ? "SELECT DISTINCT {} {}" : "SELECT {} {}",
        terms.isEmpty()
            ? Sql.TRUE
            : Sql.list(
                terms.stream()
                    .map(
                        term ->
                            fixedKeys.containsKey(term) ? Sql.of("NULL") : translator.exact(term))
                    .toList()),
        from(condition));
  }

  /** Returns the statement for some columns of every row, for use within another statement. */
  public Sql subquery(List<Column> wanted) {
    return Sql.of(
        "SELECT {} {}", Sql.list(wanted.stream().map(this::column).toList()), from(Sql.TRUE));
  }

  /** Returns the reader of the rows that {@link #select} gives. */
  public SqlSession.RowReader<@Nullable Object[]> reader(List<Term> terms) {
    SqlType[] types =
        terms.stream().map(term -> TermTranslator.type(term.type())).toArray(SqlType[]::new);
    int[] times =
        IntStream.range(0, types.length)
            .filter(i -> terms.get(i).type() == TermType.TIME)
            .toArray();
    @Nullable Object[] known = terms.stream().map(fixedKeys::get).toArray();
    return row -> {
      @Nullable Object[] values = known.clone();
      for (int i = 0; i < values.length; i++) {
        values[i] = values[i] != null ? values[i] : types[i].read(row, i + 1);
      }
      for (int i : times) {
        values[i] = values[i] instanceof Long tai ? new Moment(tai) : null;
      }
      return values;
    };
  }

  /** Streams some columns of the rows that meet one more condition. */
  void fetch(List<Column> wanted, Sql condition, Consumer<@Nullable Object[]> action) {
    List<Term> terms = wanted.stream().<Term>map(Term.Reference::new).toList();
    session.forEach(select(terms, false, condition), reader(terms), action);
  }

  private Sql from(Sql condition) {
    return Sql.of(
        "FROM {} WHERE {}", Sql.list(sources), Sql.all(List.of(Sql.all(conditions), condition)));
  }

  @Override
  public String toString() {
    return String.join(" joined with ", names)
        + (tests.isEmpty() ? "" : " where " + String.join(" and ", tests));
  }
}
