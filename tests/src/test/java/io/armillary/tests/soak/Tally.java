package io.armillary.tests.soak;

import com.google.common.base.Ascii;
import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Multiset;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.junit.jupiter.api.function.Executable;

/**
 * What happened in one phase. A fault does not end the phase, so that a long run shows them all.
 */
final class Tally {
  private static final int FAULTS_SHOWN = 20;
  private final Multiset<String> counts = ConcurrentHashMultiset.create();
  private final Queue<Throwable> faults = new ConcurrentLinkedQueue<>();

  void count(String event) {
    counts.add(event);
  }

  int of(String event) {
    return counts.count(event);
  }

  void fault(Throwable fault) {
    if (counts.add("FAULTS", 1) < FAULTS_SHOWN) {
      faults.add(fault);
      System.out.println(
          "Soak: FAULT " + Ascii.truncate(fault.toString().replaceAll("\\s+", " "), 500, "..."));
    }
  }

  /** Runs a step, and notes its failure. */
  void attempt(Executable step) {
    try {
      step.execute();
    } catch (Throwable fault) {
      fault(fault);
    }
  }

  void assertNoFault() {
    if (!faults.isEmpty()) {
      AssertionError all =
          new AssertionError(of("FAULTS") + " faults, of which the first is " + faults.peek());
      faults.forEach(all::addSuppressed);
      throw all;
    }
  }

  @Override
  public String toString() {
    return counts.elementSet().stream()
        .sorted()
        .map(event -> event + ": " + of(event))
        .collect(Collectors.joining("; "));
  }
}
