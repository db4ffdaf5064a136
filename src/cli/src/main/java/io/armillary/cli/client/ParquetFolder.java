package io.armillary.cli.client;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import com.google.common.io.MoreFiles;
import io.armillary.api.dimension.Words;
import io.armillary.cli.console.Failure;
import io.armillary.cli.host.Installation;
import io.armillary.core.parquet.ParquetTable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** A folder of Parquet files of records, which goes to and from a server as one zip archive. */
public final class ParquetFolder {
  private final Path root;
  private final List<Path> files = new ArrayList<>();
  private final List<Path> others = new ArrayList<>();

  private ParquetFolder(Path root) {
    this.root = root;
  }

  /**
   * Returns the Parquet files at or anywhere under a path, if there are any. Hidden ones are not.
   */
  public static Optional<ParquetFolder> find(Path path) throws IOException {
    if (!Files.exists(path)) {
      return Optional.empty();
    }
    ParquetFolder found = new ParquetFolder(path);
    try (Stream<Path> tree = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : tree.filter(Files::isRegularFile).sorted().toList()) {
        if (Streams.stream(path.relativize(file))
            .noneMatch(part -> part.toString().startsWith("."))) {
          // A file that is only named like one must be refused, and not skipped.
          boolean parquet =
              ParquetTable.recognizes(MoreFiles.asByteSource(file))
                  || file.toString().matches("(?is).*\\.parq(uet)?");
          (parquet ? found.files : found.others).add(file);
        }
      }
    }
    return found.files.isEmpty() ? Optional.empty() : Optional.of(found);
  }

  /** Returns the files that are not Parquet. */
  public List<Path> others() {
    return others;
  }

  public long size() {
    return files.stream().mapToLong(file -> file.toFile().length()).sum();
  }

  /** Writes the archive, and leaves the stream open. */
  public void zip(OutputStream out) throws IOException {
    ZipOutputStream zip = new ZipOutputStream(out);
    zip.setLevel(Deflater.NO_COMPRESSION);
    for (Path file : files) {
      zip.putNextEntry(
          new ZipEntry(
              String.valueOf(file.equals(root) ? file.getFileName() : root.relativize(file))));
      Files.copy(file, zip);
    }
    zip.finish();
  }

  /** Unpacks a server's archive into a folder that is new or empty: all of it, or nothing. */
  public static void write(Path folder, RegistryClient.BodyWriter archive) throws IOException {
    String[] present = folder.toFile().list();
    if (Files.exists(folder) && (present == null || present.length > 0)) {
      throw Failure.cannot("write " + folder, "it exists, and is not an empty folder");
    }
    Path target = present == null ? folder.toAbsolutePath().normalize() : folder.toRealPath();
    Path scratch =
        Files.createTempDirectory(
            Files.createDirectories(requireNonNull(target.getParent())), ".armillary-export");
    try {
      Path packed = scratch.resolve("records.zip");
      try (OutputStream out = Files.newOutputStream(packed)) {
        archive.writeTo(out);
      }
      Path unpacked = Files.createDirectory(scratch.resolve("records"));
      unzip(packed, unpacked);
      Files.move(unpacked, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Installation.deleteTree(scratch);
    }
  }

  private static void unzip(Path archive, Path folder) throws IOException {
    try (ZipFile zip = new ZipFile(archive.toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        if (!entry.getName().matches("\\w+\\.parquet")) {
          throw Failure.cannot(
              "read the answer", "it has a file named " + Words.show(entry.getName()));
        }
        Files.copy(zip.getInputStream(entry), folder.resolve(entry.getName()));
      }
    }
  }
}
