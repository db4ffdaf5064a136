package io.armillary.store.engine;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Query;
import io.armillary.api.relation.Column;
import io.armillary.core.expression.Operator;
import io.armillary.core.query.BoundQuery;
import io.armillary.core.query.Term;
import io.armillary.core.spill.RowCodec;
import io.armillary.store.table.ElementTable;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Pages by the last row's values in an order with no ties, which later writes do not move. */
final class PageCursors {
  private PageCursors() {}

  /** Returns the query with no ties in its order, and one more row to show if a page follows. */
  static BoundQuery forPaging(BoundQuery query) {
    if (query.limit() == 0 || query.limit() > Query.MAX_LIST_SIZE) {
      throw new InvalidQueryException(
          "Cannot page this query: it needs a limit, from 1 to "
              + Query.MAX_LIST_SIZE
              + ", as the size of a page.");
    }

    if (!new Projection(query).hasDefiniteOrder()) {
      throw new InvalidQueryException(
          "Cannot page this query: its order names a field that has several values for one row of the answer.");
    }
    Map<Term, BoundQuery.Order> order = new LinkedHashMap<>();
    query.order().forEach(key -> order.putIfAbsent(key.term(), key));
    ElementTable.indexOrder(query.answer().group().required()).stream()
        .map(Column.Key::new)
        .filter(key -> !Projection.isFixed(query, key))
        .map(Term.Reference::new)
        .forEach(key -> order.putIfAbsent(key, new BoundQuery.Order(key, false)));
    return query.ordered(List.copyOf(order.values()), query.limit() + 1);
  }

  static String at(Projection projection, @Nullable Object[] row) {
    List<BoundQuery.Order> order = projection.query().order();
    ByteArrayDataOutput bytes = ByteStreams.newDataOutput();
    bytes.writeInt(order.toString().hashCode());
    try {
      RowCodec.write(
          bytes, order.stream().map(key -> row[projection.indexOf(key.term())]).toArray());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes.toByteArray());
  }

  /** Returns the query for the rows after a cursor. */
  static BoundQuery after(BoundQuery query, String cursor) {
    List<BoundQuery.Order> order = query.order();
    @Nullable Object[] last = read(order, cursor);
    Term later = Term.Constant.of(false);
    List<Term> conditions = new ArrayList<>();
    for (int i = order.size() - 1; i >= 0; i--) {
      Term term = order.get(i).term();
      Object value = last[i];
      Term isNull = Term.test(Operator.IS_NULL, term);
      if (value == null) {
        later = Term.test(Operator.AND, isNull, later);
        continue;
      }
      boolean descending = order.get(i).descending();
      later =
          Term.test(
              Operator.OR,
              Term.test(descending ? Operator.LT : Operator.GT, term, Term.Constant.of(value)),
              isNull,
              Term.test(Operator.AND, new Term.InSet(term, Set.of(value)), later));
      // This follows from the rest, and lets an index start at the cursor.
      if (i == 0 && !RowsFromDatabase.isNullable(term)) {
        conditions.add(
            Term.test(descending ? Operator.LE : Operator.GE, term, Term.Constant.of(value)));
      }
    }
    conditions.add(later);
    return query.and(conditions);
  }

  /** Returns the values of the order that a cursor holds. */
  static @Nullable Object[] read(List<BoundQuery.Order> order, String cursor) {
    try {
      DataInputStream in =
          new DataInputStream(new ByteArrayInputStream(Base64.getUrlDecoder().decode(cursor)));
      boolean ours = in.readInt() == order.toString().hashCode();
      @Nullable Object[] values = RowCodec.read(in, order.size());
      for (int i = 0; i < values.length; i++) {
        ours &=
            values[i] == null || Term.Constant.of(values[i]).type() == order.get(i).term().type();
        if (values[i] instanceof String text) {
          FieldSpec.of("a value", FieldType.STRING).check(text);
        }
      }
      if (ours && in.available() == 0) {
        return values;
      }
    } catch (IOException | IllegalArgumentException e) {
      throw refusal();
    }
    throw refusal();
  }

  static InvalidQueryException refusal() {
    return new InvalidQueryException(
        "Cannot use the cursor: it is not one that a page of this query gave.");
  }
}
