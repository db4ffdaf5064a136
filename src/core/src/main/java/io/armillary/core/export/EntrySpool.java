package io.armillary.core.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.CountingInputStream;
import com.google.common.io.CountingOutputStream;
import com.google.common.primitives.Ints;
import io.armillary.api.value.Hash;
import io.armillary.core.spill.TemporaryFile;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.UntypedText;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps an export's unchecked records on disk, to be read back one element at a time. */
final class EntrySpool implements EntrySource {
  /** Consecutive records, by where their bytes start and end. */
  private record ByteRange(long start, long end) {}

  private enum ValueTag {
    NULL,
    STRING,
    CELL,
    HASH,
    MAP,
    LIST
  }

  private static final ValueTag[] TAGS = ValueTag.values();
  private static final int BUFFER = 1 << 16;

  private final TemporaryFile file = new TemporaryFile();
  private final CountingOutputStream written =
      new CountingOutputStream(new BufferedOutputStream(file.appender(), BUFFER));
  private final DataOutputStream out = new DataOutputStream(written);
  private final Map<String, List<ByteRange>> ranges = new HashMap<>();
  private long firstUnassigned;

  EntrySpool() throws IOException {}

  /** Adds a record whose element may not be known yet. */
  void add(long line, @Nullable Object record) throws IOException {
    out.writeLong(line);
    write(record);
  }

  /** Assigns the records added since the last call to an element, or drops them if it is null. */
  void assignTo(@Nullable String element) {
    long start = firstUnassigned;
    firstUnassigned = written.getCount();
    if (element != null && start < firstUnassigned) {
      List<ByteRange> own = ranges.computeIfAbsent(element, name -> new ArrayList<>());
      if (!own.isEmpty() && own.get(own.size() - 1).end() == start) {
        start = own.remove(own.size() - 1).start();
      }
      own.add(new ByteRange(start, firstUnassigned));
    }
  }

  void finish() throws IOException {
    out.close();
  }

  @Override
  public boolean has(String element) {
    return ranges.containsKey(element);
  }

  @Override
  public EntryReader open(String element) throws IOException {
    Iterator<ByteRange> remaining = ranges.getOrDefault(element, List.of()).iterator();
    CountingInputStream position =
        new CountingInputStream(new BufferedInputStream(file.content().openStream(), BUFFER));
    DataInputStream in = new DataInputStream(position);
    return new EntryReader() {
      private long end;

      @Override
      public @Nullable FileEntry next() throws IOException {
        if (position.getCount() == end) {
          if (!remaining.hasNext()) {
            return null;
          }
          ByteRange range = remaining.next();
          in.skipNBytes(range.start() - end);
          end = range.end();
        }
        return FileEntry.of(in.readLong(), read(in));
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  @Override
  public void close() throws IOException {
    file.close();
  }

  private void write(@Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> members) {
      start(ValueTag.MAP, members.size());
      for (Map.Entry<?, ?> member : members.entrySet()) {
        write(member.getKey());
        write(member.getValue());
      }
    } else if (value instanceof List<?> items) {
      start(ValueTag.LIST, items.size());
      for (Object item : items) {
        write(item);
      }
    } else if (value == null) {
      start(ValueTag.NULL, 0);
    } else {
      byte[] bytes = value instanceof Hash hash ? hash.bytes() : utf8(value.toString());
      start(
          value instanceof Hash
              ? ValueTag.HASH
              : value instanceof UntypedText ? ValueTag.CELL : ValueTag.STRING,
          bytes.length);
      out.write(bytes);
    }
  }

  /**
   * UTF-8 would silently turn half a surrogate pair into a question mark. Adding a NUL makes the
   * later check refuse the text, in a message that names its record.
   */
  private static byte[] utf8(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return (UTF_8.newEncoder().canEncode(text) ? text : text + '\0').getBytes(UTF_8);
      }
    }
    return text.getBytes(UTF_8);
  }

  private void start(ValueTag tag, int size) throws IOException {
    out.write(Ints.toByteArray(size * TAGS.length + Arrays.asList(TAGS).indexOf(tag)));
  }

  private static @Nullable Object read(DataInputStream in) throws IOException {
    int start = Ints.fromByteArray(bytes(in, Integer.BYTES));
    int size = start / TAGS.length;
    return switch (TAGS[start % TAGS.length]) {
      case NULL -> null;
      case STRING -> new String(bytes(in, size), UTF_8);
      case CELL -> UntypedText.ofYaml(new String(bytes(in, size), UTF_8));
      case HASH -> Hash.of(bytes(in, size));
      case MAP -> {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        for (int i = 0; i < size; i++) {
          members.put(String.valueOf(read(in)), read(in));
        }
        yield members;
      }
      case LIST -> {
        List<@Nullable Object> items = new ArrayList<>();
        for (int i = 0; i < size; i++) {
          items.add(read(in));
        }
        yield items;
      }
    };
  }

  private static byte[] bytes(DataInputStream in, int size) throws IOException {
    byte[] bytes = new byte[size];
    in.readFully(bytes);
    return bytes;
  }
}
