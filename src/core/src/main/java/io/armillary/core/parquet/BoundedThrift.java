package io.armillary.core.parquet;

import com.google.common.io.ByteStreams;
import java.io.IOException;
import java.io.InputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.protocol.TList;
import shaded.parquet.org.apache.thrift.protocol.TMap;
import shaded.parquet.org.apache.thrift.protocol.TStruct;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/**
 * Reads the footer and the headers of pages. Thrift by itself allocates whatever size a list
 * claims, and follows unknown fields to any depth.
 */
final class BoundedThrift extends TCompactProtocol {
  private static final int MAX_DEPTH = 64;
  private static final int MAX_ITEMS = 2_000_000;

  private int depth;
  private long itemsLeft;

  private BoundedThrift(InputStream in, int maxBytes) throws TException {
    super(new TIOStreamTransport(in), maxBytes, maxBytes);
    itemsLeft = Math.min(MAX_ITEMS, maxBytes);
  }

  /** Fills a structure from a stream, in which it takes at most some bytes. */
  static <T extends TBase<?, ?>> T read(T structure, InputStream in, int maxBytes)
      throws IOException {
    try {
      structure.read(new BoundedThrift(ByteStreams.limit(in, maxBytes), maxBytes));
      return structure;
    } catch (TException e) {
      throw new IOException(e);
    }
  }

  @Override
  public TStruct readStructBegin() throws TException {
    enter(0);
    return super.readStructBegin();
  }

  @Override
  public void readStructEnd() throws TException {
    depth--;
    super.readStructEnd();
  }

  /** A set begins as a list does. */
  @Override
  public TList readListBegin() throws TException {
    TList list = super.readListBegin();
    enter(list.size);
    return list;
  }

  @Override
  public void readListEnd() {
    depth--;
  }

  @Override
  public void readSetEnd() {
    depth--;
  }

  @Override
  public TMap readMapBegin() throws TException {
    throw new TException("Parquet has no maps");
  }

  private void enter(int items) throws TException {
    itemsLeft -= items;
    if (itemsLeft < 0) {
      throw new UnreadableParquet(
          "its Parquet footer is damaged, or lists more than " + MAX_ITEMS + " items");
    }
    if (++depth > MAX_DEPTH) {
      throw new TException("too deep");
    }
  }
}
