package io.armillary.core.parquet;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.jspecify.annotations.Nullable;

/** A column of a Parquet file, or a struct of them, which gives its value in each row in turn. */
final class ParquetField {
  private static final int MAX_DEPTH = 32;
  private static final int MAX_COLUMNS = 16_384;

  private final SchemaElement schema;

  /** The definition level from which this is not null. */
  private final int level;

  private final List<ParquetField> children = new ArrayList<>();

  /** Its place among the file's columns of plain values, or -1 for a struct. */
  private final int column;

  private final boolean repeats;
  private final Function<ColumnReader, Object> conversion;
  private @Nullable ColumnReader reader;

  private ParquetField(
      Iterator<SchemaElement> elements, AtomicInteger columns, int outerLevel, int depth) {
    if (depth > MAX_DEPTH) {
      throw new UnreadableParquet("its columns nest more than " + MAX_DEPTH + " deep");
    }
    schema = elements.next();
    level = outerLevel + (schema.getRepetition_type() == FieldRepetitionType.REQUIRED ? 0 : 1);
    column = schema.isSetType() ? columns.getAndIncrement() : -1;
    for (int i = 0; i < schema.getNum_children(); i++) {
      children.add(new ParquetField(elements, columns, level, depth + 1));
    }
    repeats =
        schema.getRepetition_type() == FieldRepetitionType.REPEATED
            || children.stream().anyMatch(child -> child.repeats);
    conversion = ParquetValues.conversion(schema);
  }

  /** Returns the top fields of a schema, which lists its tree depth first from a root. */
  static List<ParquetField> of(List<SchemaElement> schema) {
    if (schema.size() - 1 > MAX_COLUMNS) {
      throw new UnreadableParquet("it has more than " + MAX_COLUMNS + " columns");
    }
    Iterator<SchemaElement> elements = schema.iterator();
    AtomicInteger columns = new AtomicInteger();
    List<ParquetField> fields = new ArrayList<>();
    for (int left = elements.next().getNum_children(); left > 0; left--) {
      fields.add(new ParquetField(elements, columns, 0, 1));
    }
    return fields;
  }

  String name() {
    return schema.getName();
  }

  Class<?> valueClass() {
    return repeats || column < 0 ? Object.class : ParquetValues.valueClass(schema);
  }

  /** Begins a row group, given the pages of each of its columns. */
  void start(BiFunction<Integer, ColumnDescriptor, PageReader> pages) {
    if (repeats) {
      return;
    }
    children.forEach(child -> child.start(pages));
    if (column >= 0) {
      PrimitiveTypeName physical =
          schema.getType() == Type.BYTE_ARRAY
              ? PrimitiveTypeName.BINARY
              : PrimitiveTypeName.valueOf(schema.getType().name());
      PrimitiveType type =
          new PrimitiveType(Repetition.OPTIONAL, physical, schema.getType_length(), name());
      ColumnDescriptor descriptor = new ColumnDescriptor(new String[] {name()}, type, 0, level);
      reader =
          new ColumnReaderImpl(
              descriptor, pages.apply(column, descriptor), new PrimitiveConverter() {}, null);
    }
  }

  @Nullable Object next() {
    if (repeats) {
      return List.of();
    }
    boolean present = definitionLevel() >= level;
    if (reader != null) {
      Object value = present ? conversion.apply(reader) : null;
      reader.consume();
      return value;
    }
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    children.forEach(child -> members.put(child.name(), child.next()));
    return present ? members : null;
  }

  private int definitionLevel() {
    return column >= 0
        ? requireNonNull(reader).getCurrentDefinitionLevel()
        : children.get(0).definitionLevel();
  }
}
