package io.armillary.tests.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.common.util.concurrent.Uninterruptibles;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Tether;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** The product of this checkout, and its commands. */
public final class Product {
  /** How a command ended. */
  public record Result(int code, String out, String err) {}

  private Product() {}

  public static Path root() {
    return Path.of(System.getProperty("project.root", "..")).toAbsolutePath().normalize();
  }

  public static Path script() {
    return root().resolve("armillary");
  }

  /** Returns the folder of conformance data and sample files, for system tests. */
  public static Path shared() {
    return root().resolve(System.getProperty("armillary.shared", "../shared")).normalize();
  }

  /** Returns the Python of system tests, which has astropy, mocpy and pyarrow. */
  public static String python() {
    return System.getProperty("armillary.python", "python3");
  }

  public static Installation installation() {
    return new Installation(root().resolve("dist/target/home"));
  }

  /** Runs {@code ./armillary} to its end. */
  public static Result run(String... arguments) {
    return run(Map.of(), arguments);
  }

  public static Result run(Map<String, String> environment, String... arguments) {
    return run(command(environment, Lists.asList(script().toString(), arguments)));
  }

  /** Runs any command to its end. */
  public static Result run(ProcessBuilder command) {
    try {
      Path out = Files.createTempFile("armillary", ".out");
      Path err = Files.createTempFile("armillary", ".err");
      try {
        Process process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
        process.getOutputStream().close();
        if (!Tether.ends(process, Duration.ofMinutes(10))) {
          process.destroyForcibly();
          throw new AssertionError(command.command() + " did not end: " + Files.readString(err));
        }
        return new Result(
            process.exitValue(),
            new String(Files.readAllBytes(out), UTF_8),
            new String(Files.readAllBytes(err), UTF_8));
      } finally {
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Returns the options of a test's server, which lives too briefly to repay the optimizing
   * compiler. A build may add an archive of classes, with which it starts sooner.
   */
  public static String javaOptions() {
    return ("-XX:TieredStopAtLevel=1 " + System.getProperty("armillary.java.options", "")).strip();
  }

  /** Returns a command that has the given settings, and none of the developer's own. */
  public static ProcessBuilder command(Map<String, String> environment, List<String> words) {
    ProcessBuilder builder = new ProcessBuilder(new ArrayList<>(words));
    builder.environment().keySet().removeIf(name -> name.startsWith("ARMILLARY_"));
    builder.environment().putAll(environment);
    builder
        .environment()
        .put("JAVA_OPTS", javaOptions() + " " + environment.getOrDefault("JAVA_OPTS", ""));
    return builder;
  }

  /** Returns a new folder that is deleted when the tests end. */
  public static Path temporaryFolder() {
    try {
      return Files.createTempDirectory(Scratch.FOLDER, "t");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Waits until something holds, and fails if it does not within two minutes. */
  public static void await(String what, BooleanSupplier holds) {
    await(what, Duration.ofMinutes(2), holds);
  }

  public static void await(String what, Duration patience, BooleanSupplier holds) {
    long deadline = System.nanoTime() + patience.toNanos();
    while (!holds.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("Gave up waiting until " + what);
      }
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
    }
  }
}
