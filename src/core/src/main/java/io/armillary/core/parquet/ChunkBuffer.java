package io.armillary.core.parquet;

import com.google.common.io.CountingOutputStream;
import io.airlift.compress.snappy.SnappyCompressor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageWriter;
import org.apache.parquet.column.statistics.SizeStatistics;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.column.statistics.geospatial.GeospatialStatistics;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.schema.PrimitiveType;

/** The pages of one column, packed with Snappy and held until their row group is written. */
final class ChunkBuffer implements PageWriter {
  private final SnappyCompressor snappy = new SnappyCompressor();
  private final ByteArrayOutputStream dictionary = new ByteArrayOutputStream();
  private final ByteArrayOutputStream pages = new ByteArrayOutputStream();
  private final Set<Encoding> encodings = EnumSet.noneOf(Encoding.class);
  private long values;
  private long unpackedSize;

  /** Writes the pages, and returns what the footer says of them. */
  ColumnChunk writeTo(CountingOutputStream out, ColumnDescriptor column) throws IOException {
    long start = out.getCount();
    dictionary.writeTo(out);
    pages.writeTo(out);
    ColumnMetaData about =
        new ColumnMetaData(
            physicalType(column.getPrimitiveType()),
            encodings.stream().map(ChunkBuffer::stored).toList(),
            List.of(column.getPath()),
            CompressionCodec.SNAPPY,
            values,
            unpackedSize,
            getMemSize(),
            start + dictionary.size());
    return new ColumnChunk(0)
        .setMeta_data(dictionary.size() == 0 ? about : about.setDictionary_page_offset(start));
  }

  static Type physicalType(PrimitiveType type) {
    return type.getPrimitiveTypeName() == PrimitiveType.PrimitiveTypeName.BINARY
        ? Type.BYTE_ARRAY
        : Type.valueOf(type.getPrimitiveTypeName().name());
  }

  @Override
  public void writeDictionaryPage(DictionaryPage page) throws IOException {
    encodings.add(page.getEncoding());
    add(
        dictionary,
        page.getBytes(),
        new PageHeader()
            .setType(PageType.DICTIONARY_PAGE)
            .setDictionary_page_header(
                new DictionaryPageHeader(page.getDictionarySize(), stored(page.getEncoding()))));
  }

  @Override
  @SuppressWarnings("deprecation") // The interface demands it, and the newer forms end here.
  public void writePage(
      BytesInput bytes,
      int count,
      Statistics<?> statistics,
      Encoding repetitions,
      Encoding definitions,
      Encoding data)
      throws IOException {
    values += count;
    encodings.addAll(List.of(repetitions, definitions, data));
    add(
        pages,
        bytes,
        new PageHeader()
            .setType(PageType.DATA_PAGE)
            .setData_page_header(
                new DataPageHeader(count, stored(data), stored(definitions), stored(repetitions))));
  }

  @Override
  public void writePage(
      BytesInput bytes,
      int count,
      int rows,
      Statistics<?> statistics,
      Encoding repetitions,
      Encoding definitions,
      Encoding data)
      throws IOException {
    writePage(bytes, count, statistics, repetitions, definitions, data);
  }

  @Override
  public void writePage(
      BytesInput bytes,
      int count,
      int rows,
      Statistics<?> statistics,
      SizeStatistics sizes,
      GeospatialStatistics bounds,
      Encoding repetitions,
      Encoding definitions,
      Encoding data)
      throws IOException {
    writePage(bytes, count, statistics, repetitions, definitions, data);
  }

  @Override
  public void writePageV2(
      int rows,
      int nulls,
      int count,
      BytesInput repetitions,
      BytesInput definitions,
      Encoding encoding,
      BytesInput data,
      Statistics<?> statistics) {
    throw new UnsupportedOperationException(
        "Only pages of version 1, which every reader knows, are written.");
  }

  @Override
  public long getMemSize() {
    return (long) dictionary.size() + pages.size();
  }

  @Override
  public long allocatedSize() {
    return getMemSize();
  }

  @Override
  public String memUsageString(String prefix) {
    return prefix + " " + getMemSize() + " bytes";
  }

  private void add(ByteArrayOutputStream to, BytesInput bytes, PageHeader header)
      throws IOException {
    ByteArrayOutputStream plain = new ByteArrayOutputStream((int) bytes.size());
    bytes.writeAllTo(plain);
    byte[] room = new byte[snappy.maxCompressedLength(plain.size())];
    byte[] packed =
        Arrays.copyOf(
            room, snappy.compress(plain.toByteArray(), 0, plain.size(), room, 0, room.length));
    int before = to.size();
    Util.writePageHeader(
        header
            .setUncompressed_page_size(plain.size())
            .setCompressed_page_size(packed.length)
            .setCrc(ChunkPages.checksum(packed)),
        to);
    unpackedSize += to.size() - before + plain.size();
    to.write(packed);
  }

  private static org.apache.parquet.format.Encoding stored(Encoding encoding) {
    return org.apache.parquet.format.Encoding.valueOf(encoding.name());
  }
}
