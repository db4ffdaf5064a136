package io.armillary.store.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.api.error.ReadOnlyException;
import io.armillary.api.value.Hash;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.sql.SqlFailure;
import io.armillary.store.table.ElementTable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.postgresql.util.ServerErrorMessage;

/** Turns the database's refusal of a write into an error that names the record at fault. */
final class WriteRefusals {
  /** The part of a report of a repeated key that is the same in every language. */
  private static final Pattern KEY = Pattern.compile("\\(([^()]*)\\)=\\((.*)\\)", Pattern.DOTALL);

  private static final Pattern PARTITION_KEY = Pattern.compile("\\((\\S+)\\) = \\((-?\\d+)\\)");

  /** What always fits in an entry of a B-tree, whose limit is 2,704 bytes with its headers. */
  private static final int MAX_KEY_BYTES = 2600;

  private WriteRefusals() {}

  static <T> T translating(ElementTable table, List<DimensionRecord> records, Supplier<T> write) {
    try {
      return write.get();
    } catch (SqlFailure failure) {
      String detail = failure.report().map(ServerErrorMessage::getDetail).orElse("");
      Optional<Dimension> parent =
          table.parents().stream()
              .filter(
                  known ->
                      failure
                          .report()
                          .map(ServerErrorMessage::getConstraint)
                          .equals(Optional.of(known.name())))
              .findFirst();
      if (failure.state().equals("23505")) {
        throw new IntegrityException(repeated(table, records, detail), failure);
      }
      if (failure.state().equals("23503") && parent.isPresent()) {
        throw new IntegrityException(orphaned(table, records, parent.get(), detail), failure);
      }
      Matcher unplaced = PARTITION_KEY.matcher(detail);
      if (failure.state().equals("23514") && unplaced.find()) {
        // Each record of a parent has its partition.
        String column = unplaced.group(1).replace("\"", "");
        throw new IntegrityException(
            "Cannot write "
                + culprit(table, records, List.of(column), unplaced.group(2))
                + ": there is no "
                + column
                + " "
                + unplaced.group(2)
                + ". Write it first.",
            failure);
      }
      if (failure.state().equals("54000")) {
        throw new InvalidRecordException(tooLong(table, records), failure);
      }
      if (failure.state().equals("23502")) {
        throw new InvalidRecordException(
            "Cannot write "
                + table.element()
                + ": "
                + failure.report().map(ServerErrorMessage::getColumn).orElse("a field")
                + " is missing, which a registry of schema version 1.0.0 does not allow.",
            failure);
      }
      if (failure.state().equals("42501")) {
        throw new ReadOnlyException(
            "Cannot write " + table.element() + ": the database user has no right to.");
      }
      throw failure;
    }
  }

  /** PostgreSQL compresses an index entry first, so it alone knows if a long one fits. */
  private static String tooLong(ElementTable table, List<DimensionRecord> records) {
    DimensionElement element = table.element();
    int keys =
        element.dimensions().size()
            + (element instanceof Dimension dimension ? dimension.alternateKeys().size() : 0);
    record KeyLength(DimensionRecord owner, String field, int bytes) {}
    KeyLength longest =
        records.stream()
            .flatMap(
                record ->
                    IntStream.range(0, keys)
                        .mapToObj(
                            i ->
                                new KeyLength(
                                    record,
                                    element.recordType().fields().get(i).name(),
                                    String.valueOf(record.get(i)).getBytes(UTF_8).length)))
            .max(Comparator.comparingInt(KeyLength::bytes))
            .orElseThrow();
    return "Cannot write "
        + Ascii.truncate(longest.owner().toString(), 120, "...}")
        + ": its key "
        + longest.field()
        + " has "
        + longest.bytes()
        + " bytes, which is too long for the database's index. Keep a record's keys to "
        + MAX_KEY_BYTES
        + " bytes in all.";
  }

  private static String repeated(ElementTable table, List<DimensionRecord> records, String detail) {
    Matcher key = KEY.matcher(detail);
    if (!key.find()) {
      return "Cannot write " + table.element() + ": one of its keys is taken.";
    }
    List<String> columns = Splitter.on(", ").splitToList(key.group(1).replace("\"", ""));
    String culprit = culprit(table, records, columns, key.group(2));
    return "Cannot write "
        + culprit
        + ": "
        + (Set.copyOf(columns).equals(Set.copyOf(table.keyColumns()))
            ? "a record with that key exists already, or is given twice."
            : "another record has the same "
                + Iterables.getLast(columns)
                + ", as "
                + key.group()
                + ".");
  }

  private static String orphaned(
      ElementTable table, List<DimensionRecord> records, Dimension parent, String detail) {
    Map<String, ParsedValue> key = Json.read(detail).members();
    String values =
        key.values().stream().map(node -> String.valueOf(node.value())).collect(joining(", "));
    String shown =
        key.values().stream()
            .map(node -> node.path() + ": " + node.value())
            .collect(joining(", ", "{", "}"));
    return "Cannot write "
        + culprit(table, records, table.keyColumns(parent.required()), values)
        + ": there is no "
        + parent
        + " "
        + shown
        + ". Write it first.";
  }

  /**
   * Returns the last record that has some values, as the database prints them, or else the element.
   */
  private static String culprit(
      ElementTable table, List<DimensionRecord> records, List<String> columns, String values) {
    return Lists.reverse(records).stream()
        .filter(
            record ->
                table.columns().containsAll(columns)
                    && columns.stream()
                        .map(column -> record.get(table.columns().indexOf(column)))
                        .map(value -> (value instanceof Hash ? "\\x" : "") + value)
                        .collect(joining(", "))
                        .equals(values))
        .findFirst()
        .map(String::valueOf)
        .orElse(table.element().name());
  }
}
