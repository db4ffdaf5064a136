package io.armillary.cli.host;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Random secrets, and files that only their owner can read. */
public final class Secrets {
  private static final SecureRandom RANDOM = new SecureRandom();

  private Secrets() {}

  public static String random() {
    byte[] bytes = new byte[24];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }

  /** Returns the secret that a file keeps, after making one if there is none. */
  public static String keptIn(Path file) throws IOException {
    if (!Files.exists(file) || Files.readString(file).isBlank()) {
      write(file, random());
    }
    return Files.readString(file).strip();
  }

  /** Replaces a file with one line, durably and all at once. */
  public static void write(Path file, String line) throws IOException {
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    Path partial = Files.createTempFile(folder, ".partial", "");
    try {
      Files.writeString(partial, line + "\n");
      force(partial);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      force(folder);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Makes a folder that is closed to other users, unless it exists. */
  public static Path folder(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(requireNonNull(folder.toAbsolutePath().getParent()));
      Files.createDirectories(
          folder,
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
    }
    return folder;
  }

  /** Waits until a file, or the names in a folder, are on the disk. */
  public static void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path, StandardOpenOption.READ)) {
      channel.force(true);
    }
  }
}
