package io.armillary.web.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteSource;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.core.text.TextSource;
import io.armillary.core.universe.UniverseFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One parser as a fuzzer sees it: bytes go in, and a value or a refusal comes out. */
public interface FuzzTarget {
  DimensionUniverse UNIVERSE = UniverseFile.parse(UniverseFile.standardText());

  /** Returns small inputs to start from, all of which the parser accepts. */
  List<byte[]> seeds() throws IOException;

  /** Returns the words of the parser's language, with a space between each two. */
  String dictionary();

  /** Parses an input, and uses the value as the product would. */
  void read(byte[] input) throws IOException;

  static List<byte[]> utf8(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
  }

  static TextSource source(byte[] bytes) {
    return new TextSource(ByteSource.wrap(bytes), null);
  }

  /** Checks what must hold of every value. A failure is a finding. */
  static void check(boolean holds, String claim) {
    if (!holds) {
      throw new AssertionError("It is untrue that " + claim);
    }
  }

  /** Runs a step on what a parser has accepted, where even a refusal is a finding. */
  static <T> T surely(Supplier<T> step) {
    try {
      return step.get();
    } catch (RuntimeException e) {
      throw new AssertionError("An accepted value cannot be used", e);
    }
  }

  /** Reads one input in several ways, and refuses it only if they all do. */
  static void inEachWay(Reading... readings) throws IOException {
    List<RuntimeException> refusals = new ArrayList<>();
    for (Reading reading : readings) {
      try {
        reading.run();
      } catch (RuntimeException e) {
        Fuzzer.checkRefusal(e);
        refusals.add(e);
      }
    }
    if (refusals.size() == readings.length) {
      throw refusals.get(0);
    }
  }

  /** One way to read an input. */
  @FunctionalInterface
  interface Reading {
    void run() throws IOException;
  }
}
