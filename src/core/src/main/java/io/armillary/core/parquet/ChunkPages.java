package io.armillary.core.parquet;

import com.google.common.base.Preconditions;
import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import com.google.common.io.CountingInputStream;
import io.airlift.compress.Decompressor;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.snappy.SnappyDecompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.zip.CRC32;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.io.api.Binary;
import org.jspecify.annotations.Nullable;

/** The pages of one column of one row group, each read and unpacked as it is asked for. */
final class ChunkPages implements PageReader {
  static final int MAX_HELD_BYTES = 128 << 20;

  /** A header may hold a page's least and greatest values. */
  private static final int MAX_HEADER_BYTES = 4 << 20;

  /** What each text or other bytes of a dictionary takes beside its content. */
  private static final int BYTES_OF_ENTRY = 40;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record StoredPage(PageHeader header, byte[] bytes) {}

  private final ByteSource chunk;
  private final CompressionCodec codec;
  private final ColumnDescriptor descriptor;
  private final long rows;
  private final AtomicLong held;
  private long position;
  private long heldForPage;

  /**
   * Finds the pages.
   *
   * @param held counts the bytes that all columns of the row group have in memory
   */
  ChunkPages(
      ByteSource file,
      ColumnChunk column,
      ColumnDescriptor descriptor,
      long rows,
      AtomicLong held) {
    if (column.isSetFile_path() && !column.getFile_path().isEmpty()) {
      throw new UnreadableParquet("its rows are in other files");
    }
    ColumnMetaData about = column.getMeta_data();
    Preconditions.checkArgument(about.getNum_values() == rows);
    long start =
        about.getDictionary_page_offset() > 0
            ? about.getDictionary_page_offset()
            : about.getData_page_offset();
    this.chunk = file.slice(start, about.getTotal_compressed_size());
    this.codec = about.getCodec();
    this.descriptor = descriptor;
    this.rows = rows;
    this.held = held;
  }

  @Override
  public long getTotalValueCount() {
    return rows;
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    StoredPage page = read();
    if (page.header().getType() != PageType.DICTIONARY_PAGE) {
      position = 0;
      return null;
    }
    int size = page.header().getUncompressed_page_size();
    int count = page.header().getDictionary_page_header().getNum_values();
    Preconditions.checkArgument(count >= 0 && count <= size);
    boolean ofBytes = descriptor.getPrimitiveType().getPrimitiveTypeName().javaType == Binary.class;
    hold(heldForPage + (long) count * (ofBytes ? BYTES_OF_ENTRY : Long.BYTES));
    // A dictionary stays in memory beside each page.
    heldForPage = 0;
    return new DictionaryPage(unpack(page.bytes(), 0, size), count, Encoding.PLAIN);
  }

  @Override
  public DataPage readPage() {
    DataPage page = unpack(read());
    while (page.getValueCount() == 0) {
      page = unpack(read());
    }
    try {
      hold(heldForPage + PageClaims.of(page, descriptor.getMaxDefinitionLevel()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return page;
  }

  private DataPage unpack(StoredPage page) {
    int size = page.header().getUncompressed_page_size();
    if (page.header().getType() == PageType.DATA_PAGE) {
      DataPageHeader data = page.header().getData_page_header();
      return new DataPageV1(
          unpack(page.bytes(), 0, size),
          data.getNum_values(),
          size,
          null,
          Encoding.valueOf(data.getRepetition_level_encoding().name()),
          Encoding.valueOf(data.getDefinition_level_encoding().name()),
          Encoding.valueOf(data.getEncoding().name()));
    }
    DataPageHeaderV2 data = page.header().getData_page_header_v2();
    int repetitions = data.getRepetition_levels_byte_length();
    int levels = repetitions + data.getDefinition_levels_byte_length();
    return DataPageV2.uncompressed(
        data.getNum_rows(),
        data.getNum_nulls(),
        data.getNum_values(),
        BytesInput.from(page.bytes(), 0, repetitions),
        BytesInput.from(page.bytes(), repetitions, levels - repetitions),
        Encoding.valueOf(data.getEncoding().name()),
        data.isIs_compressed()
            ? unpack(page.bytes(), levels, size - levels)
            : BytesInput.from(page.bytes(), levels, size - levels),
        null);
  }

  private StoredPage read() {
    try (CountingInputStream in =
        new CountingInputStream(chunk.slice(position, Long.MAX_VALUE).openBufferedStream())) {
      PageHeader header = BoundedThrift.read(new PageHeader(), in, MAX_HEADER_BYTES);
      hold(Math.max(header.getCompressed_page_size(), header.getUncompressed_page_size()));
      byte[] bytes = new byte[header.getCompressed_page_size()];
      ByteStreams.readFully(in, bytes);
      position += in.getCount();
      if (header.isSetCrc() && header.getCrc() != checksum(bytes)) {
        throw new UnreadableParquet("a page of its Parquet data does not match its checksum");
      }
      return new StoredPage(header, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static int checksum(byte[] bytes) {
    CRC32 sum = new CRC32();
    sum.update(bytes);
    return (int) sum.getValue();
  }

  private void hold(long bytes) {
    if (held.addAndGet(bytes - heldForPage) > MAX_HELD_BYTES) {
      throw new UnreadableParquet(
          "one page of each column takes more than 128 MiB in all; write it with smaller pages");
    }
    heldForPage = bytes;
  }

  /** Unpacks the bytes from an offset to the end. */
  private BytesInput unpack(byte[] packed, int offset, int size) {
    Preconditions.checkArgument(offset >= 0);
    int length = packed.length - offset;
    if (codec == CompressionCodec.UNCOMPRESSED || size == 0) {
      return BytesInput.from(packed, offset, Math.min(length, size));
    }
    byte[] plain = new byte[size];
    if (codec == CompressionCodec.GZIP) {
      try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed, offset, length))) {
        ByteStreams.readFully(in, plain);
        // Only the end of the stream tests its checksum.
        Preconditions.checkArgument(in.read() < 0);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    } else {
      Preconditions.checkArgument(
          decompressor().decompress(packed, offset, length, plain, 0, size) == size);
    }
    return BytesInput.from(plain);
  }

  private Decompressor decompressor() {
    return switch (codec) {
      case SNAPPY -> new SnappyDecompressor();
      case ZSTD -> new ZstdDecompressor();
      case LZ4_RAW -> new Lz4Decompressor();
      default ->
          throw new UnreadableParquet(
              "it is compressed with " + codec + "; write it with Snappy, Zstandard or gzip");
    };
  }
}
