package io.armillary.cli.command;

import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import io.armillary.cli.butler.ButlerRegistry;
import io.armillary.cli.butler.ButlerSource;
import io.armillary.cli.butler.Repositories;
import io.armillary.cli.console.Failure;
import io.armillary.core.text.TextSource;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** Files that a command reads: a path or a pipe, or "-" for standard input, gzipped or not. */
final class InputFiles {
  private static final int BUFFER = 1 << 16;

  private InputFiles() {}

  /** Opens the content, as a stream that supports marks. */
  static InputStream open(String name) throws IOException {
    if (!name.equals("-") && !Files.exists(Path.of(name))) {
      throw Failure.cannot("read " + name, "there is no such file");
    }
    if (Files.isDirectory(Path.of(name))) {
      throw Failure.cannot("read " + name, "it is a folder without a butler.yaml");
    }
    InputStream in =
        new BufferedInputStream(name.equals("-") ? System.in : new FileInputStream(name), BUFFER);
    in.mark(2);
    boolean gzipped = (in.read() | (in.read() << 8)) == GZIPInputStream.GZIP_MAGIC;
    in.reset();
    return gzipped ? new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER) : in;
  }

  /** Returns how many bytes {@link #open} gives, or -1 if that is unknown. */
  static long size(String name) throws IOException {
    return Files.isRegularFile(Path.of(name)) && !name.endsWith(".gz")
        ? Files.size(Path.of(name))
        : -1;
  }

  /** Reads a small file whole. */
  static TextSource text(String name) throws IOException {
    try (InputStream in = open(name)) {
      byte[] bytes = in.readNBytes(1 << 28);
      if (in.read() >= 0) {
        throw Failure.cannot("read " + name, "it is larger than 256 MB");
      }
      return new TextSource(ByteSource.wrap(bytes), null);
    }
  }

  /** Gives a plain file of any size where it lies, and reads anything else whole. */
  static TextSource table(String name) throws IOException {
    Path file = Path.of(name);
    boolean plain =
        !name.equals("-")
            && Files.isRegularFile(file)
            && !Arrays.equals(
                MoreFiles.asByteSource(file).slice(0, 2).read(), new byte[] {0x1F, (byte) 0x8B});
    return plain ? TextSource.of(file) : text(name);
  }

  /** Returns the text of a universe file, or of the universe that a Butler's registry holds. */
  static String universe(String name) throws IOException {
    Optional<ButlerSource> butler = Repositories.find(name, null);
    if (butler.isPresent()) {
      try (ButlerRegistry registry = ButlerRegistry.open(butler.get())) {
        return registry.universeText();
      }
    }
    try {
      return text(name).read();
    } catch (CharacterCodingException e) {
      throw Failure.cannot("read the universe " + name, TextSource.failure(e));
    }
  }
}
