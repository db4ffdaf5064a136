package io.armillary.web.fuzz;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterators;
import com.google.common.primitives.Ints;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.relation.Column;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.query.Evaluator;
import io.armillary.core.query.Term;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Iterator;
import java.util.List;

/** Records of any element, with a value in every field. */
public final class SampleRecords {
  private SampleRecords() {}

  /** Returns a record. Those of different numbers differ in every field. */
  public static DimensionRecord of(DimensionElement element, int number) {
    return element
        .recordType()
        .ofValues(
            element.recordType().fields().stream()
                .map(field -> value(field.type(), number))
                .toArray());
  }

  /** Returns the value that every field of a type has in the records of some number. */
  public static Object value(FieldType type, int number) {
    return switch (type) {
      case INT -> (long) number;
      case FLOAT -> number + 0.5;
      case BOOL -> number % 2 == 0;
      case STRING -> "s" + number;
      case HASH -> Hash.of(Ints.toByteArray(number));
      case REGION -> Region.fromPos(RegionsTarget.POS.get(number % RegionsTarget.POS.size()));
      case TIMESPAN ->
          new Timespan(1_700_000_000_000_000_000L + number, 1_700_000_030_000_000_000L + number);
    };
  }

  /** Returns as many records as a fuzzer has time for, and closes their file as a writer does. */
  static List<DimensionRecord> first(Iterable<DimensionRecord> records) throws IOException {
    Iterator<DimensionRecord> iterator = records.iterator();
    try (Closeable file = iterator instanceof Closeable open ? open : null) {
      return ImmutableList.copyOf(Iterators.limit(iterator, 500));
    }
  }

  /** Returns what a writer makes of some items. */
  static <T> byte[] written(Opener<T> opener, List<T> items) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    AnswerWriter<T> writer = opener.open(bytes);
    for (T item : items) {
      writer.write(item);
    }
    writer.finish();
    return bytes.toByteArray();
  }

  /** Starts a writer. */
  @FunctionalInterface
  interface Opener<T> {
    AnswerWriter<T> open(OutputStream out) throws IOException;
  }

  /** Evaluates a term on one row, in which each column has a value, and then on a row of nulls. */
  public static void evaluate(Term term) {
    List<Column> columns = List.copyOf(term.columns());
    Evaluator evaluator = Evaluator.of(term, columns::indexOf);
    evaluator.evaluate(columns.stream().map(column -> value(column.spec().type(), 1)).toArray());
    evaluator.evaluate(new Object[columns.size()]);
  }
}
