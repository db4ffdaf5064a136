package io.armillary.core.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.io.ByteSource;
import com.google.common.io.ByteStreams;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.LimitExceededException;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;

/** The files in a zip. They are unpacked as they are read, within a limit, and never stored. */
final class ZipMembers {
  static final String MAGIC = "PK\u0003\u0004";

  private static final long MAX_BYTES = 512 << 20;

  /** Tables pack to about a tenth, and what is made to fill a disk packs to a thousandth. */
  private static final int MAX_GROWTH = 100;

  private static final int ALWAYS_ALLOWED = 1 << 20;
  private static final int MAX_MEMBERS = 1000;

  private final ByteSource zip;
  private final List<String> names = new ArrayList<>();

  /** Unpacks everything once, so that no later reading can fail or pass the limit. */
  ZipMembers(ByteSource zip) throws IOException {
    this.zip = zip;
    long limit = Math.min(MAX_BYTES, ALWAYS_ALLOWED + MAX_GROWTH * zip.size());
    long room = limit;
    try (ZipInputStream in = open()) {
      for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
        room -= ByteStreams.exhaust(ByteStreams.limit(in, room + 1));
        names.add(entry.getName());
        if (room < 0 || names.size() > MAX_MEMBERS) {
          throw new LimitExceededException(
              "Cannot unpack the file: it holds more than "
                  + limit
                  + " bytes or "
                  + MAX_MEMBERS
                  + " files. Send the table as CSV.");
        }
      }
    } catch (ZipException | EOFException e) {
      throw new IllegalArgumentException(
          "the zip or xlsx file is damaged, encrypted or cut short", e);
    }
  }

  boolean has(String name) {
    return names.contains(name);
  }

  /** Returns the one file, leaving aside folders and what macOS adds. */
  ByteSource onlyFile() {
    if (has("content.xml") && has("mimetype")) {
      throw InputTables.unread("an OpenDocument file");
    }
    List<String> files =
        names.stream()
            .filter(name -> !name.endsWith("/") && !name.startsWith("__MACOSX/"))
            .toList();
    if (files.size() != 1) {
      throw new IllegalArgumentException(
          "the zip holds " + files.size() + " files, and not one table");
    }
    return member(files.get(0));
  }

  ByteSource member(String name) {
    return new ByteSource() {
      @Override
      public InputStream openStream() throws IOException {
        ZipInputStream in = open();
        for (ZipEntry entry = in.getNextEntry(); entry != null; entry = in.getNextEntry()) {
          if (entry.getName().equals(name)) {
            return in;
          }
        }
        in.close();
        throw new IllegalArgumentException("the xlsx file lacks its part " + Words.show(name));
      }
    };
  }

  private ZipInputStream open() throws IOException {
    return new ZipInput(zip, ISO_8859_1);
  }
}
