package io.armillary.cli.host;

import static java.util.Objects.requireNonNull;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;

/** The folder of a built product: {@code lib} and {@code servers}. */
public record Installation(Path home) {
  /** Writes files into a folder. */
  @FunctionalInterface
  public interface Unpacker {
    void unpackInto(Path folder) throws IOException;
  }

  /** Returns the installation that the {@code armillary} script named. */
  public static Installation current() {
    String home = System.getProperty("armillary.home");
    if (home == null) {
      throw Failure.cannot("find the installation", "start it with the armillary script");
    }
    return new Installation(Path.of(home).toAbsolutePath());
  }

  /** Deletes a folder with all that is in it, if it exists. */
  public static void deleteTree(Path folder) throws IOException {
    if (Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  public Path war() {
    return home.resolve("lib/armillary-web.war");
  }

  public Path driverJar() {
    return home.resolve("lib/postgresql.jar");
  }

  public Path apiJar() {
    return home.resolve("lib/armillary-api.jar");
  }

  /** Returns the Payara Micro that suits the running Java. */
  public Path micro() {
    return server("payara-micro-" + Versions.micro() + ".jar");
  }

  /** Returns the jar of PostgreSQL's binaries for this machine. */
  public Path postgres() {
    String system =
        System.getProperty("os.name").startsWith("Mac")
            ? "darwin"
            : System.getProperty("os.name").toLowerCase(Locale.ROOT);
    String processor =
        switch (System.getProperty("os.arch")) {
          case "x86_64" -> "amd64";
          case "aarch64" -> "arm64v8";
          default -> System.getProperty("os.arch");
        };
    return server("postgres-" + system + "-" + processor + "-" + Versions.postgres() + ".jar");
  }

  /**
   * Returns a folder that is unpacked once and then kept: in the installation if this user owns it
   * and may write it, else in {@code fallback}. It appears whole or not at all.
   */
  public Path unpacked(String name, Path fallback, Unpacker unpacker) throws IOException {
    Path shared = home.resolve("servers");
    boolean ours =
        Files.isWritable(shared) && Files.getOwner(shared).equals(Files.getOwner(fallback));
    Path folder = (ours ? shared : fallback).resolve("unpacked").resolve(name);
    if (Files.isDirectory(folder)) {
      return folder;
    }
    Path partial =
        Files.createTempDirectory(
            Files.createDirectories(requireNonNull(folder.getParent())), "partial");
    try {
      unpacker.unpackInto(partial);
      Files.move(partial, folder, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      // Another launcher may have finished first.
      if (!Files.isDirectory(folder)) {
        throw e;
      }
    } finally {
      deleteTree(partial);
    }
    return folder;
  }

  private Path server(String name) {
    Path jar = home.resolve("servers").resolve(name);
    if (!Files.isRegularFile(jar)) {
      throw Failure.cannot("start on this machine", "the installation has no " + jar);
    }
    return jar;
  }
}
