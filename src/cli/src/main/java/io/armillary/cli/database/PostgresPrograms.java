package io.armillary.cli.database;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.sun.security.auth.module.UnixSystem;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Versions;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** The programs of the bundled PostgreSQL or of an installed one, ready to run as this user. */
final class PostgresPrograms {
  private static final Pattern VERSION = Pattern.compile("\\(PostgreSQL\\) (\\d{1,4})");

  private final Path bin;
  private final boolean bundled;

  private PostgresPrograms(Path bin, boolean bundled) {
    this.bin = bin;
    this.bundled = bundled;
  }

  static PostgresPrograms bundled(Installation installation, Path fallback) throws IOException {
    Path jar = installation.postgres();
    Path folder =
        installation.unpacked(
            String.valueOf(jar.getFileName()).replace(".jar", ""),
            fallback,
            target -> unpack(jar, target));
    return new PostgresPrograms(folder.resolve("bin"), true);
  }

  static PostgresPrograms installed(Path bin) {
    return new PostgresPrograms(bin, false);
  }

  /** Returns the folder of the programs, unless they are the bundled ones. */
  Optional<Path> installedBin() {
    return bundled ? Optional.empty() : Optional.of(bin);
  }

  int majorVersion() throws IOException {
    if (bundled) {
      return Integer.parseInt(Versions.postgres().replaceFirst("\\..*", ""));
    }
    Matcher version = VERSION.matcher(run("postgres", List.of("--version"), ""));
    if (!version.find()) {
      throw new IOException(bin.resolve("postgres") + " does not say which PostgreSQL it is");
    }
    return Integer.parseInt(version.group(1));
  }

  /**
   * Returns a command that sees none of the user's own PostgreSQL settings or Armillary's secrets.
   */
  ProcessBuilder command(String program, List<String> arguments) {
    List<String> command = new ArrayList<>();
    if (new UnixSystem().getUid() == 0) {
      // PostgreSQL refuses to run as root. In a user namespace it can use root's files,
      // but has none of root's privileges.
      command.addAll(List.of("unshare", "-U"));
    }
    command.add(bin.resolve(program).toString());
    command.addAll(arguments);
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(bin.toFile()).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.matches("(PG|LC_|LANG|ARMILLARY_).*"));
    return builder;
  }

  /**
   * Runs a program to its end, with {@code input} as its standard input, and returns its output.
   */
  String run(String program, List<String> arguments, String input) throws IOException {
    ProcessBuilder builder = command(program, arguments);
    Process process;
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new IOException(explain(builder.command().get(0) + ": it cannot be run"), e);
    }
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(explain(output));
    }
    return output;
  }

  /** Returns the line of a program's output that best says why it failed. */
  static String explain(String output) {
    if (output.contains("unshare:")) {
      return "PostgreSQL does not run as root, and this system allows no user namespace. Run as an ordinary user, or use --db";
    }
    List<String> lines = Lists.reverse(output.strip().lines().toList());
    return lines.stream()
        .filter(
            line ->
                line.matches(".*(FATAL|PANIC|error):.*")
                    && !line.contains("the database system is"))
        .findFirst()
        .orElse(lines.isEmpty() ? "it ended without a message" : lines.get(0))
        .replaceFirst(".*(FATAL|PANIC|error): *", "");
  }

  private static void unpack(Path jar, Path target) throws IOException {
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      ZipEntry packed =
          zip.stream()
              .filter(entry -> entry.getName().endsWith(".txz"))
              .findFirst()
              .orElseThrow(() -> new IOException(jar + " holds no PostgreSQL"));
      try (TarArchiveInputStream tar =
          new TarArchiveInputStream(
              new XZInputStream(new BufferedInputStream(zip.getInputStream(packed))))) {
        for (TarArchiveEntry entry = tar.getNextEntry();
            entry != null;
            entry = tar.getNextEntry()) {
          Path file = entry.resolveIn(target);
          Files.createDirectories(requireNonNull(file.getParent()));
          if (entry.isSymbolicLink()) {
            Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
          } else if (entry.isLink()) {
            Files.copy(target.resolve(entry.getLinkName()), file);
          } else if (!entry.isDirectory()) {
            Files.copy(tar, file);
            Files.setPosixFilePermissions(
                file,
                PosixFilePermissions.fromString(
                    (entry.getMode() & 1) == 0 ? "rw-r--r--" : "rwxr-xr-x"));
          }
        }
      }
    }
  }
}
