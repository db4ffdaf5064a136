package io.armillary.core.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.CountingInputStream;
import com.google.common.io.CountingOutputStream;
import com.google.common.primitives.Ints;
import io.armillary.api.value.Hash;
import io.armillary.core.text.EntryReader;
import io.armillary.core.text.FileEntry;
import io.armillary.core.text.UntypedText;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The unchecked records of an export, on disk in the order of the file, to be read an element at a
 * time.
 */
final class EntrySpool implements Closeable {
  /** Consecutive records, by where their bytes start and end. */
  private record Run(long start, long end) {}

  private enum Tag {
    NULL,
    STRING,
    CELL,
    HASH,
    MAP,
    LIST
  }

  private static final Tag[] TAGS = Tag.values();
  private static final int BUFFER = 1 << 16;

  private final Path file = Files.createTempFile("armillary-export", null);
  private final CountingOutputStream written =
      new CountingOutputStream(new BufferedOutputStream(Files.newOutputStream(file), BUFFER));
  private final DataOutputStream out = new DataOutputStream(written);
  private final Map<String, List<Run>> runs = new HashMap<>();
  private long unclaimed;

  EntrySpool() throws IOException {}

  /** Adds a record whose element may not be known yet. */
  void add(long line, @Nullable Object record) throws IOException {
    out.writeLong(line);
    write(record);
  }

  /** Gives the records that were added since the last call to an element, or to none. */
  void claim(@Nullable String element) {
    long start = unclaimed;
    unclaimed = written.getCount();
    if (element != null && start < unclaimed) {
      List<Run> own = runs.computeIfAbsent(element, name -> new ArrayList<>());
      if (!own.isEmpty() && own.get(own.size() - 1).end() == start) {
        start = own.remove(own.size() - 1).start();
      }
      own.add(new Run(start, unclaimed));
    }
  }

  void finish() throws IOException {
    out.close();
  }

  boolean has(String element) {
    return runs.containsKey(element);
  }

  EntryReader open(String element) throws IOException {
    Iterator<Run> remaining = runs.getOrDefault(element, List.of()).iterator();
    CountingInputStream position =
        new CountingInputStream(new BufferedInputStream(Files.newInputStream(file), BUFFER));
    DataInputStream in = new DataInputStream(position);
    return new EntryReader() {
      private long end;

      @Override
      public @Nullable FileEntry next() throws IOException {
        if (position.getCount() == end) {
          if (!remaining.hasNext()) {
            return null;
          }
          Run run = remaining.next();
          in.skipNBytes(run.start() - end);
          end = run.end();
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
    try {
      out.close();
    } finally {
      Files.deleteIfExists(file);
    }
  }

  private void write(@Nullable Object value) throws IOException {
    if (value instanceof Map<?, ?> members) {
      start(Tag.MAP, members.size());
      for (Map.Entry<?, ?> member : members.entrySet()) {
        write(member.getKey());
        write(member.getValue());
      }
    } else if (value instanceof List<?> items) {
      start(Tag.LIST, items.size());
      for (Object item : items) {
        write(item);
      }
    } else if (value == null) {
      start(Tag.NULL, 0);
    } else {
      byte[] bytes = value instanceof Hash hash ? hash.bytes() : utf8(value.toString());
      start(
          value instanceof Hash ? Tag.HASH : value instanceof UntypedText ? Tag.CELL : Tag.STRING,
          bytes.length);
      out.write(bytes);
    }
  }

  /**
   * Half a surrogate pair would turn into a question mark; as a NUL it is still refused with its
   * record's name.
   */
  private static byte[] utf8(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (Character.isSurrogate(text.charAt(i))) {
        return (UTF_8.newEncoder().canEncode(text) ? text : text + '\0').getBytes(UTF_8);
      }
    }
    return text.getBytes(UTF_8);
  }

  private void start(Tag tag, int size) throws IOException {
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
