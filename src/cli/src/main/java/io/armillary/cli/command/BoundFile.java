package io.armillary.cli.command;

import com.google.common.base.Splitter;
import io.armillary.core.region.MocFile;
import io.armillary.core.text.TextSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Base64;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

/** A file as the value of a name in a condition. */
final class BoundFile {
  /** The server takes strings of up to a mebibyte. */
  private static final int PIECE = 1_000_000;

  private BoundFile() {}

  /** Returns FITS in base64, and any other file as its text. */
  static Object read(String name) throws IOException {
    TextSource file = InputFiles.text(name);
    if (!MocFile.isFits(file.bytes())) {
      return file.read();
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      file.bytes().copyTo(out);
    }
    return Map.of(
        "fits",
        Splitter.fixedLength(PIECE)
            .splitToList(Base64.getEncoder().encodeToString(packed.toByteArray())));
  }
}
