package io.armillary.store.write;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.error.IntegrityException;
import io.armillary.api.value.Hash;
import io.armillary.core.text.Json;
import io.armillary.core.text.ParsedValue;
import io.armillary.store.sql.SqlFailure;
import io.armillary.store.table.ElementTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.util.ServerErrorMessage;

/** Turns the database's refusal of a write into an error that names the record at fault. */
final class WriteRefusals {
  /** The part of a report of a repeated key that is the same in every language. */
  private static final Pattern KEY = Pattern.compile("\\(([^()]*)\\)=\\((.*)\\)", Pattern.DOTALL);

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
      throw failure;
    }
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
