package io.armillary.core.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Preconditions;
import com.google.common.io.CountingOutputStream;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnWriteStore;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.impl.ColumnWriteStoreV1;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Type.Repetition;
import org.jspecify.annotations.Nullable;

/** Writes a Parquet file to a stream, a row group at a time. It never closes the stream. */
public final class ParquetOutput {
  /** The group that repeats for each item of a list. */
  private static final String LIST = "list";

  private static final int GROUP_BYTES = 8 << 20;
  private static final int ROWS_BETWEEN_CHECKS = 16;
  private static final ParquetProperties PROPERTIES =
      ParquetProperties.builder()
          .withStatisticsEnabled(false)
          .withSizeStatisticsEnabled(false)
          .build();

  private final CountingOutputStream out;
  private final List<ParquetColumn> columns;
  private final MessageType schema;
  private final List<RowGroup> groups = new ArrayList<>();
  private final Map<ColumnDescriptor, ChunkBuffer> chunks = new HashMap<>();
  private ColumnWriteStore store;
  private List<ColumnWriter> writers;
  private long rowsInGroup;

  /** Begins a file. Bytes that no reader sees may follow, until the first row. */
  public static void begin(OutputStream out) throws IOException {
    out.write(ParquetTable.MAGIC);
  }

  /**
   * Goes on with a file that has {@link #begin begun}, on a stream that has counted from its start.
   */
  public ParquetOutput(CountingOutputStream out, List<ParquetColumn> columns) {
    this.out = out;
    this.columns = new ArrayList<>(columns);
    this.schema = new MessageType("schema", columns.stream().map(ParquetOutput::type).toList());
    startGroup();
  }

  /** Writes a row. A timespan is given as an array of its two bounds. */
  public void write(@Nullable Object[] row) throws IOException {
    Iterator<ColumnWriter> next = writers.iterator();
    for (int i = 0; i < row.length; i++) {
      ParquetColumn column = columns.get(i);
      Object value = row[i];
      int level = column.nullable() ? 1 : 0;
      if (column.kind() == ParquetKind.TIMESPAN) {
        write(
            next.next(),
            ParquetKind.LONG,
            value instanceof long[] bounds ? bounds[0] : null,
            level);
        write(
            next.next(),
            ParquetKind.LONG,
            value instanceof long[] bounds ? bounds[1] : null,
            level);
      } else {
        write(next.next(), column.kind(), value, level);
      }
      // Only the footer says whether a column has a sign.
      if (column.isUnsigned() && value instanceof Long number && number < 0) {
        columns.set(i, column.signed());
      }
    }
    store.endRecord();
    if (++rowsInGroup % ROWS_BETWEEN_CHECKS == 0 && store.getBufferedSize() > GROUP_BYTES) {
      endGroup();
      startGroup();
    }
  }

  /** Writes the last rows and the footer. */
  public void finish(Map<String, String> metadata) throws IOException {
    if (rowsInGroup > 0) {
      endGroup();
    }
    List<SchemaElement> elements =
        new ArrayList<>(
            List.of(new SchemaElement(schema.getName()).setNum_children(columns.size())));
    columns.forEach(column -> describe(column, elements));
    FileMetaData footer =
        new FileMetaData(
                1, elements, groups.stream().mapToLong(RowGroup::getNum_rows).sum(), groups)
            .setCreated_by("Armillary");
    metadata.forEach(
        (key, value) -> footer.addToKey_value_metadata(new KeyValue(key).setValue(value)));
    footer.addToKey_value_metadata(
        new KeyValue(ArrowSchema.KEY).setValue(ArrowSchema.encode(columns, metadata)));
    ByteArrayOutputStream end = new ByteArrayOutputStream();
    Util.writeFileMetaData(footer, end);
    end.write(
        ByteBuffer.allocate(Integer.BYTES)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(end.size())
            .array());
    end.write(ParquetTable.MAGIC);
    end.writeTo(out);
  }

  private static void write(
      ColumnWriter writer, ParquetKind kind, @Nullable Object value, int level) {
    if (value == null) {
      Preconditions.checkArgument(level > 0, "A column that takes no null was given one.");
      writer.writeNull(0, 0);
      return;
    }
    switch (kind) {
      case BOOLEAN -> writer.write((boolean) value, 0, level);
      case SHORT, INT -> writer.write(((Long) value).intValue(), 0, level);
      case LONG, TIMESPAN -> writer.write((long) value, 0, level);
      case FLOAT -> writer.write(((Double) value).floatValue(), 0, level);
      case DOUBLE -> writer.write((double) value, 0, level);
      case STRING -> writeBytes(writer, ((String) value).getBytes(UTF_8), level);
      case HASH -> writeBytes(writer, ((Hash) value).bytes(), level);
      case REGION -> writeBytes(writer, ((Region) value).encoded(), level);
      case DOUBLE_ARRAY -> writeList(writer, (double[]) value, level);
    }
  }

  private static void writeBytes(ColumnWriter writer, byte[] bytes, int level) {
    writer.write(Binary.fromConstantByteArray(bytes), 0, level);
  }

  private static void writeList(ColumnWriter writer, double[] numbers, int level) {
    if (numbers.length == 0) {
      writer.writeNull(0, level);
    }
    for (int i = 0; i < numbers.length; i++) {
      writer.write(numbers[i], i == 0 ? 0 : 1, level + 1);
    }
  }

  private void startGroup() {
    schema.getColumns().forEach(column -> chunks.put(column, new ChunkBuffer()));
    store = new ColumnWriteStoreV1(schema, chunks::get, PROPERTIES);
    writers = schema.getColumns().stream().map(store::getColumnWriter).toList();
    rowsInGroup = 0;
  }

  private void endGroup() throws IOException {
    store.flush();
    List<ColumnChunk> written = new ArrayList<>();
    for (ColumnDescriptor column : schema.getColumns()) {
      written.add(requireNonNull(chunks.get(column)).writeTo(out, column));
    }
    long size =
        written.stream()
            .mapToLong(chunk -> chunk.getMeta_data().getTotal_uncompressed_size())
            .sum();
    groups.add(new RowGroup(written, size, rowsInGroup));
  }

  private static Type type(ParquetColumn column) {
    Repetition repetition = column.nullable() ? Repetition.OPTIONAL : Repetition.REQUIRED;
    String name = column.name();
    List<Type> members = column.members().stream().map(ParquetOutput::type).toList();
    return switch (column.kind()) {
      case BOOLEAN -> new PrimitiveType(repetition, PrimitiveTypeName.BOOLEAN, name);
      case SHORT, INT -> new PrimitiveType(repetition, PrimitiveTypeName.INT32, name);
      case LONG -> new PrimitiveType(repetition, PrimitiveTypeName.INT64, name);
      case FLOAT -> new PrimitiveType(repetition, PrimitiveTypeName.FLOAT, name);
      case DOUBLE -> new PrimitiveType(repetition, PrimitiveTypeName.DOUBLE, name);
      case STRING, HASH, REGION -> new PrimitiveType(repetition, PrimitiveTypeName.BINARY, name);
      case TIMESPAN -> new GroupType(repetition, name, members);
      case DOUBLE_ARRAY ->
          new GroupType(repetition, name, new GroupType(Repetition.REPEATED, LIST, members));
    };
  }

  /** Adds a column, and then its members, to the footer's schema. */
  private static void describe(ParquetColumn column, List<SchemaElement> elements) {
    SchemaElement element =
        new SchemaElement(column.name())
            .setRepetition_type(
                column.nullable() ? FieldRepetitionType.OPTIONAL : FieldRepetitionType.REQUIRED);
    if (type(column) instanceof PrimitiveType plain) {
      element.setType(ChunkBuffer.physicalType(plain));
    } else {
      element.setNum_children(column.members().size());
    }
    element.setConverted_type(
        switch (column.kind()) {
          case SHORT -> ConvertedType.INT_16;
          case STRING -> ConvertedType.UTF8;
          case DOUBLE_ARRAY -> ConvertedType.LIST;
          default -> column.isUnsigned() ? ConvertedType.UINT_64 : null;
        });
    elements.add(element);
    if (column.kind() == ParquetKind.DOUBLE_ARRAY) {
      elements.add(
          new SchemaElement(LIST)
              .setRepetition_type(FieldRepetitionType.REPEATED)
              .setNum_children(1));
    }
    column.members().forEach(member -> describe(member, elements));
  }
}
