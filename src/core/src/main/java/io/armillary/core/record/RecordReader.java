package io.armillary.core.record;

import static java.util.stream.Collectors.joining;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.RecordType;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidRecordException;
import io.armillary.core.table.TableEntries;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.Messages;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns the entries of a file into records of one element. */
public final class RecordReader {
  /** A column of a table that holds one member of a region or timespan. */
  private record MemberColumn(String field, String member) {}

  private final RecordType type;
  private final Map<String, MemberColumn> memberColumns = new LinkedHashMap<>();

  public RecordReader(DimensionElement element) {
    type = element.recordType();
    for (FieldSpec field : type.fields()) {
      List<String> members =
          switch (field.type()) {
            case REGION -> List.of("encoded");
            case TIMESPAN -> List.of("begin", "end", "scale");
            default -> List.of();
          };
      members.forEach(
          member ->
              memberColumns.put(
                  field.name() + "_" + member, new MemberColumn(field.name(), member)));
    }
    memberColumns.keySet().removeAll(type.names());
  }

  /** Returns the records of a table, which is read anew each time. */
  public Iterable<DimensionRecord> records(TextSource source) {
    return records(source, notice -> {});
  }

  /** Returns the records of a table, and says how it was read where that may surprise. */
  public Iterable<DimensionRecord> records(TextSource source, Consumer<String> notices) {
    return () ->
        new EntryIterator<>(
            type.element() + " records",
            () -> TableEntries.open(source, this::column, notices),
            this::read);
  }

  /**
   * Converts an entry to a record.
   *
   * @param number the entry's place among the element's records, from 1
   * @throws InvalidRecordException naming the line, the record and the field
   */
  public DimensionRecord read(FileEntry entry, long number) {
    try {
      return type.ofValues(values(entry));
    } catch (IllegalArgumentException e) {
      throw refusal(entry, number, e);
    } catch (InvalidRecordException e) {
      throw refusal(entry, number, Objects.requireNonNullElse(e.getCause(), e));
    }
  }

  /** Returns the error for an entry that cannot become a record. */
  public InvalidRecordException refusal(FileEntry entry, long number, Throwable cause) {
    String key =
        type.fields().stream()
            .limit(type.element().required().size())
            .map(FieldSpec::name)
            .filter(name -> entry.fields().get(name) != null)
            .map(name -> name + ": " + Words.show(entry.fields().get(name)))
            .collect(joining(", ", "{", "}"));
    return new InvalidRecordException(
        Messages.cannot(
            "read record " + number + entry.place() + ", " + type.element() + " " + key, cause),
        cause);
  }

  private @Nullable Object[] values(FileEntry entry) {
    @Nullable Object[] values = new Object[type.fields().size()];
    Map<String, Map<String, @Nullable Object>> membersByField = new HashMap<>();
    entry
        .fields()
        .forEach(
            (name, value) -> {
              MemberColumn column = memberColumns.get(name);
              if (column == null) {
                values[type.indexOf(name)] = value;
              } else if (value != null) {
                membersByField
                    .computeIfAbsent(column.field(), field -> new HashMap<>())
                    .put(column.member(), value);
              }
            });
    membersByField.forEach(
        (field, members) -> {
          int index = type.indexOf(field);
          if (type.fields().get(index).type() == FieldType.REGION) {
            members.put("pos", values[index]);
          } else if (values[index] != null) {
            throw new IllegalArgumentException(field + " is given both whole and in parts");
          }
          values[index] = members;
        });
    for (int i = 0; i < values.length; i++) {
      FieldSpec field = type.fields().get(i);
      values[i] = FieldValues.read(field.type(), new ParsedValue(field.name(), values[i]));
    }
    return values;
  }

  private @Nullable String column(String heading) {
    return Stream.concat(type.names().stream(), memberColumns.keySet().stream())
        .filter(name -> name.replace("_", "").equalsIgnoreCase(heading.replace("_", "")))
        .min(Comparator.comparing(name -> !name.equalsIgnoreCase(heading)))
        .orElse(null);
  }
}
