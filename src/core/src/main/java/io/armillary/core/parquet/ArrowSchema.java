package io.armillary.core.parquet;

import com.google.common.base.Preconditions;
import com.google.common.base.Strings;
import com.google.flatbuffers.FlatBufferBuilder;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.arrow.flatbuf.DictionaryEncoding;
import org.apache.arrow.flatbuf.DictionaryKind;
import org.apache.arrow.flatbuf.Endianness;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.FloatingPoint;
import org.apache.arrow.flatbuf.Int;
import org.apache.arrow.flatbuf.KeyValue;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.MessageHeader;
import org.apache.arrow.flatbuf.MetadataVersion;
import org.apache.arrow.flatbuf.Precision;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;

/** The Arrow schema that a Parquet file keeps in its metadata, for the types that Parquet lacks. */
final class ArrowSchema {
  static final String KEY = "ARROW:schema";

  /** Comes before the length of a message, in all but the oldest files. */
  private static final int CONTINUATION = -1;

  private static final int MOST_PAIRS = 100;

  private final FlatBufferBuilder builder = new FlatBufferBuilder();
  private int nextDictionary;

  private ArrowSchema() {}

  /** Returns the pairs of metadata in an encoded schema. */
  static Map<String, String> metadata(String encoded) {
    ByteBuffer bytes =
        ByteBuffer.wrap(Base64.getDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
    if (bytes.getInt() == CONTINUATION) {
      bytes.getInt();
    }
    Schema schema = (Schema) Message.getRootAsMessage(bytes.slice()).header(new Schema());
    Map<String, String> pairs = new HashMap<>();
    long chars = 0;
    for (int i = 0; i < Math.min(MOST_PAIRS, schema.customMetadataLength()); i++) {
      String key = schema.customMetadata(i).key();
      String value = Strings.nullToEmpty(schema.customMetadata(i).value());
      chars += key.length() + value.length();
      // Pairs that all name the same bytes would each be a copy of them.
      Preconditions.checkArgument(chars <= 2L * encoded.length());
      pairs.put(key, value);
    }
    return pairs;
  }

  static String encode(List<ParquetColumn> columns, Map<String, String> metadata) {
    byte[] message = new ArrowSchema().message(columns, metadata);
    int padded = (message.length + 7) & -8;
    ByteBuffer framed =
        ByteBuffer.allocate(2 * Integer.BYTES + padded).order(ByteOrder.LITTLE_ENDIAN);
    return Base64.getEncoder()
        .encodeToString(framed.putInt(CONTINUATION).putInt(padded).put(message).array());
  }

  private byte[] message(List<ParquetColumn> columns, Map<String, String> metadata) {
    int schema =
        Schema.createSchema(builder, Endianness.Little, fields(columns), pairs(metadata), 0);
    builder.finish(
        Message.createMessage(builder, MetadataVersion.V5, MessageHeader.Schema, schema, 0, 0));
    return builder.sizedByteArray();
  }

  private int fields(List<ParquetColumn> columns) {
    return builder.createVectorOfTables(columns.stream().mapToInt(this::field).toArray());
  }

  private int field(ParquetColumn column) {
    byte kind =
        switch (column.kind()) {
          case SHORT, INT, LONG -> Type.Int;
          case FLOAT, DOUBLE -> Type.FloatingPoint;
          case BOOLEAN -> Type.Bool;
          case STRING -> Type.Utf8;
          case HASH, REGION -> Type.Binary;
          case TIMESPAN -> Type.Struct_;
          case DOUBLE_ARRAY -> Type.List;
        };
    int type =
        switch (column.kind()) {
          case SHORT -> Int.createInt(builder, Short.SIZE, true);
          case INT -> Int.createInt(builder, Integer.SIZE, true);
          case LONG -> Int.createInt(builder, Long.SIZE, !column.isUnsigned());
          case FLOAT -> FloatingPoint.createFloatingPoint(builder, Precision.SINGLE);
          case DOUBLE -> FloatingPoint.createFloatingPoint(builder, Precision.DOUBLE);
          default -> emptyTable();
        };
    int dictionary =
        column.compact() && !column.isUnsigned()
            ? DictionaryEncoding.createDictionaryEncoding(
                builder,
                nextDictionary++,
                Int.createInt(builder, Integer.SIZE, true),
                false,
                DictionaryKind.DenseArray)
            : 0;
    int children = fields(column.members());
    Map<String, String> notes = new LinkedHashMap<>(column.notes());
    if (column.kind() == ParquetKind.REGION || column.kind() == ParquetKind.TIMESPAN) {
      notes.put(
          "ARROW:extension:name",
          column.kind() == ParquetKind.REGION ? "lsst.sphgeom.Region" : "lsst.daf.butler.Timespan");
      notes.put("ARROW:extension:metadata", "");
    }
    int metadata = notes.isEmpty() ? 0 : pairs(notes);
    return Field.createField(
        builder,
        builder.createString(column.name()),
        column.nullable(),
        kind,
        type,
        dictionary,
        children,
        metadata);
  }

  private int emptyTable() {
    builder.startTable(0);
    return builder.endTable();
  }

  private int pairs(Map<String, String> metadata) {
    return builder.createVectorOfTables(
        metadata.entrySet().stream()
            .mapToInt(
                pair ->
                    KeyValue.createKeyValue(
                        builder,
                        builder.createString(pair.getKey()),
                        builder.createString(pair.getValue())))
            .toArray());
  }
}
