package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableMap;
import com.sun.management.ThreadMXBean;
import io.armillary.web.butler.ButlerTarget;
import io.armillary.web.exchange.ProblemDetails;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * What Jazzer calls, through {@code .ci/fuzz}. Any input must end in a value or in one of our own
 * refusals, within bounds of time and memory. The targets are in this module since it is the only
 * one that sees every parser.
 */
public final class Fuzzer {
  /** Each target by its name. Only the one that is asked for is made. */
  static final Map<String, Supplier<FuzzTarget>> TARGETS =
      ImmutableMap.of(
          "where",
          WhereTarget::new,
          "adql",
          AdqlTarget::new,
          "times",
          TimesTarget::new,
          "angles",
          AnglesTarget::new,
          "regions",
          RegionsTarget::new,
          "exports",
          ExportsTarget::new,
          "universes",
          UniversesTarget::new,
          "butler",
          ButlerTarget::new,
          "cursors",
          CursorsTarget::new,
          "tables",
          TablesTarget::new);

  static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Processor time, since the clock says little on a busy machine. */
  private static final Duration MOST_TIME = Duration.ofSeconds(10);

  /** All that one input allocates, garbage included. The heap bounds what it holds. */
  private static final long MOST_BYTES = 2L << 30;

  private static final int LONGEST_MESSAGE = 4000;

  private static FuzzTarget chosen;

  private Fuzzer() {}

  /** Lists the targets. Given one and a folder, it writes the seeds and the dictionary there. */
  public static void main(String[] args) throws IOException {
    if (args.length == 0) {
      TARGETS.keySet().forEach(System.out::println);
      return;
    }
    FuzzTarget target = TARGETS.get(args[0]).get();
    Path corpus = Files.createDirectories(Path.of(args[1], "corpus"));
    List<byte[]> seeds = target.seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    HexFormat escapes = HexFormat.of().withPrefix("\\x");
    Files.write(
        Path.of(args[1], "dictionary"),
        Splitter.on(CharMatcher.whitespace())
            .omitEmptyStrings()
            .splitToStream(target.dictionary())
            .flatMap(word -> Stream.of(word, " " + word + " "))
            .map(word -> '"' + escapes.formatHex(word.getBytes(UTF_8)) + '"')
            .toList());
  }

  /** Chooses the target, and loads its classes before any input is measured. */
  public static void fuzzerInitialize(String[] args) throws IOException {
    chosen = TARGETS.get(args[0]).get();
    for (byte[] seed : chosen.seeds()) {
      chosen.read(seed);
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    test(chosen, input);
  }

  static void test(FuzzTarget target, byte[] input) throws IOException {
    long time = THREADS.getCurrentThreadCpuTime();
    long bytes = THREADS.getCurrentThreadAllocatedBytes();
    try {
      target.read(input);
    } catch (RuntimeException e) {
      checkRefusal(e);
    }
    FuzzTarget.check(
        THREADS.getCurrentThreadCpuTime() - time < MOST_TIME.toNanos(),
        "the input takes little time");
    FuzzTarget.check(
        THREADS.getCurrentThreadAllocatedBytes() - bytes < MOST_BYTES,
        "the input takes little memory");
  }

  /** Throws a failure again, unless it is a refusal of bad input, in a few words of our own. */
  static void checkRefusal(RuntimeException failure) {
    boolean refusal =
        failure instanceof IllegalArgumentException
            ? isOurs(failure)
            : List.of(400, 413, 422).contains(ProblemDetails.of(failure).status());
    String message = String.valueOf(failure.getMessage());
    boolean borrowed =
        Throwables.getCausalChain(failure).stream()
            .anyMatch(
                cause ->
                    cause instanceof IllegalArgumentException
                        && !isOurs(cause)
                        && message.contains(String.valueOf(cause.getMessage())));
    if (!refusal || borrowed || message.length() > LONGEST_MESSAGE) {
      throw failure;
    }
  }

  private static boolean isOurs(Throwable failure) {
    StackTraceElement[] trace = failure.getStackTrace();
    return trace.length > 0 && trace[0].getClassName().startsWith("io.armillary.");
  }
}
