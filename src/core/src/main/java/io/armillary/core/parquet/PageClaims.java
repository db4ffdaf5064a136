package io.armillary.core.parquet;

import com.google.common.base.Preconditions;
import java.io.IOException;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.values.delta.DeltaBinaryPackingValuesReader;

/**
 * Tells how many bytes the decoders will allocate for a page. They believe the counts in it, so a
 * few bytes could claim the whole heap.
 */
final class PageClaims {
  /** The counts that start a run of deltas, which is unpacked whole. */
  private record DeltaHeader(long block, long miniblocks, long total) {
    long claim() {
      return (block + miniblocks + total) * Long.BYTES;
    }
  }

  private PageClaims() {}

  /** Returns the claim of a page whose definition levels go up to {@code level}. */
  static long of(DataPage page, int level) throws IOException {
    int width = BytesUtils.getWidthFromMaxInt(level);
    if (page instanceof DataPageV2 second) {
      return (width == 0 ? 0 : runs(second.getDefinitionLevels().toInputStream(), width))
          + values(second.getDataEncoding(), second.getData().toInputStream());
    }
    DataPageV1 first = (DataPageV1) page;
    ByteBufferInputStream in = first.getBytes().toInputStream();
    // No column that is read repeats, so its repetition levels take no bytes.
    long claim = levels(first.getRlEncoding(), in, 0, 0);
    claim += levels(first.getDlEncoding(), in, width, page.getValueCount());
    return claim + values(first.getValueEncoding(), in);
  }

  @SuppressWarnings("deprecation") // Older writers use BIT_PACKED.
  private static long levels(Encoding encoding, ByteBufferInputStream in, int width, long count)
      throws IOException {
    if (encoding == Encoding.BIT_PACKED) {
      in.skip((count * width + Byte.SIZE - 1) / Byte.SIZE);
      return 0;
    }
    Preconditions.checkArgument(encoding == Encoding.RLE);
    return width == 0 ? 0 : runs(sized(in), width);
  }

  private static long values(Encoding encoding, ByteBufferInputStream in) throws IOException {
    if (in.available() == 0) {
      return 0;
    }
    if (encoding.usesDictionary()) {
      int width = in.read();
      return runs(in, width);
    }
    return switch (encoding) {
      case RLE -> runs(sized(in), 1);
      case DELTA_BINARY_PACKED, DELTA_LENGTH_BYTE_ARRAY -> header(in).claim();
      case DELTA_BYTE_ARRAY -> prefixed(in);
      case BYTE_STREAM_SPLIT -> in.available();
      default -> 0;
    };
  }

  private static ByteBufferInputStream sized(ByteBufferInputStream in) throws IOException {
    return in.sliceStream(BytesUtils.readIntLittleEndian(in));
  }

  /** A run of packed bits is unpacked whole, in groups of eight integers. */
  private static long runs(ByteBufferInputStream in, int width) throws IOException {
    long most = 0;
    while (in.available() > 0) {
      long header = count(in);
      long groups = header % 2 == 1 ? header / 2 : 0;
      most = Math.max(most, groups * (Byte.SIZE * Integer.BYTES + width));
      in.skip(header % 2 == 1 ? groups * width : BytesUtils.paddedByteCountFromBits(width));
    }
    return most;
  }

  /** Reads the header of some deltas, and leaves the stream where it was. */
  private static DeltaHeader header(ByteBufferInputStream in) throws IOException {
    in.mark(in.available());
    DeltaHeader header = new DeltaHeader(count(in), count(in), count(in));
    in.reset();
    return header;
  }

  /** Each value is made anew, from a prefix of the one before it and a suffix. */
  private static long prefixed(ByteBufferInputStream in) throws IOException {
    long claim = header(in).claim();
    if (claim > ChunkPages.MAX_HELD_BYTES) {
      return claim;
    }
    DeltaBinaryPackingValuesReader prefixes = new DeltaBinaryPackingValuesReader();
    long total = header(in).total();
    prefixes.initFromPage((int) total, in);
    long longest = 0;
    for (long i = 0; i < total; i++) {
      longest = Math.max(longest, prefixes.readInteger());
    }
    return claim + longest + header(in).claim();
  }

  private static long count(ByteBufferInputStream in) throws IOException {
    return Integer.toUnsignedLong(BytesUtils.readUnsignedVarInt(in));
  }
}
