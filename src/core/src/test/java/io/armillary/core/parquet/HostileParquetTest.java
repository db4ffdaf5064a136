package io.armillary.core.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.ByteSource;
import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import io.armillary.api.value.Hash;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.deltastrings.DeltaByteArrayWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Small files that claim much. Each is refused before anything of that size is allocated. */
class HostileParquetTest {
  private static final String PAGES = "more than 128 MiB";
  private static final String HUGE = "ffffffff07";

  static Stream<Arguments> files() throws IOException {
    PageHeader dictionary =
        new PageHeader(PageType.DICTIONARY_PAGE, 1 << 24, 1 << 24)
            .setDictionary_page_header(new DictionaryPageHeader(1 << 22, Encoding.PLAIN));
    byte[] oneEntry =
        page(
            new PageHeader(PageType.DICTIONARY_PAGE, 4, 4)
                .setDictionary_page_header(new DictionaryPageHeader(1, Encoding.PLAIN)),
            new byte[4]);
    byte[] longText =
        ByteBuffer.allocate(4 + (2 << 20)).order(ByteOrder.LITTLE_ENDIAN).putInt(2 << 20).array();
    return Stream.of(
        Arguments.of(
            "a list in the footer", framed(new byte[0], hex("1502 19fc" + HUGE)), "damaged"),
        Arguments.of(
            "nested structures", framed(new byte[0], hex("0c7e".repeat(100_000))), "damaged"),
        Arguments.of(
            "nested lists", framed(new byte[0], hex("097e" + "19".repeat(100_000))), "damaged"),
        Arguments.of("rows", file(Type.INT64, Long.MAX_VALUE, new byte[0]), "claims more than"),
        Arguments.of(
            "packed levels",
            file(Type.INT64, 1, page(Encoding.PLAIN, 1, hex("05000000" + HUGE))),
            PAGES),
        Arguments.of(
            "packed indexes",
            file(
                Type.INT32,
                1,
                Bytes.concat(oneEntry, values(Encoding.RLE_DICTIONARY, "01" + HUGE))),
            PAGES),
        Arguments.of(
            "packed flags", file(Type.BOOLEAN, 1, values(Encoding.RLE, "05000000" + HUGE)), PAGES),
        Arguments.of(
            "deltas",
            file(Type.INT64, 1, values(Encoding.DELTA_BINARY_PACKED, "8001 04" + HUGE + "00")),
            PAGES),
        Arguments.of(
            "a prefix",
            file(
                Type.BYTE_ARRAY,
                1,
                values(Encoding.DELTA_BYTE_ARRAY, "8001 04 01 f0ffffff07 8001 04 01 00")),
            PAGES),
        Arguments.of(
            "a dictionary", file(Type.BYTE_ARRAY, 1, page(dictionary, new byte[1 << 24])), PAGES),
        Arguments.of(
            "a value",
            file(Type.BYTE_ARRAY, 1, values(Encoding.PLAIN, HexFormat.of().formatHex(longText))),
            "longer than 1048576 bytes"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("files")
  void claimIsRefused(String claim, ByteSource file, String cause) {
    assertThatThrownBy(() -> ParquetTable.open(file).next())
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anyNumberOfEmptyPagesIsPassedOver() throws IOException {
    byte[] empty = page(Encoding.PLAIN, 0, new byte[0]);
    byte[] pages = Bytes.concat(Collections.nCopies(20_000, empty).toArray(byte[][]::new));
    ByteSource file = file(Type.INT32, 1, Bytes.concat(pages, values(Encoding.PLAIN, "07000000")));
    assertThat(ParquetTable.open(file).next()).containsExactly(7L);
  }

  @Test
  void textsThatSharePrefixesAreRead() throws IOException {
    DeltaByteArrayWriter writer = new DeltaByteArrayWriter(64, 1024, new HeapByteBufferAllocator());
    writer.writeBytes(Binary.fromString("ab"));
    writer.writeBytes(Binary.fromString("ac"));
    byte[] content =
        Bytes.concat(hex("02000000 0401"), writer.getBytes().toInputStream().readAllBytes());
    ParquetTable table =
        ParquetTable.open(file(Type.BYTE_ARRAY, 2, page(Encoding.DELTA_BYTE_ARRAY, 2, content)));
    assertThat(table.next()).containsExactly(Hash.fromHex("6162"));
    assertThat(table.next()).containsExactly(Hash.fromHex("6163"));
  }

  /** Returns a page with one value that is not null. */
  private static byte[] values(Encoding encoding, String hex) throws IOException {
    return page(encoding, 1, hex("02000000 0201" + hex));
  }

  private static byte[] page(Encoding encoding, int count, byte[] content) throws IOException {
    return page(
        new PageHeader(PageType.DATA_PAGE, content.length, content.length)
            .setData_page_header(new DataPageHeader(count, encoding, Encoding.RLE, Encoding.RLE)),
        content);
  }

  private static byte[] page(PageHeader header, byte[] content) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Util.writePageHeader(header, out);
    out.write(content);
    return out.toByteArray();
  }

  private static ByteSource file(Type type, long rows, byte[] pages) throws IOException {
    ColumnChunk chunk =
        new ColumnChunk(0)
            .setMeta_data(
                new ColumnMetaData(
                    type,
                    List.of(),
                    List.of("a"),
                    CompressionCodec.UNCOMPRESSED,
                    rows,
                    pages.length,
                    pages.length,
                    ParquetTable.MAGIC.length));
    List<SchemaElement> schema =
        List.of(
            new SchemaElement("schema").setNum_children(1),
            new SchemaElement("a").setType(type).setRepetition_type(FieldRepetitionType.OPTIONAL));
    ByteArrayOutputStream footer = new ByteArrayOutputStream();
    Util.writeFileMetaData(
        new FileMetaData(1, schema, rows, List.of(new RowGroup(List.of(chunk), 0, rows))), footer);
    return framed(pages, footer.toByteArray());
  }

  private static ByteSource framed(byte[] pages, byte[] footer) {
    byte[] length = Ints.toByteArray(Integer.reverseBytes(footer.length));
    return ByteSource.wrap(
        Bytes.concat(ParquetTable.MAGIC, pages, footer, length, ParquetTable.MAGIC));
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }
}
