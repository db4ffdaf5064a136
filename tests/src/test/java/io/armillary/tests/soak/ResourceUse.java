package io.armillary.tests.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.armillary.tests.process.Product;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a server at rest holds. */
record ResourceUse(Map<Measure, Long> amounts) {
  /** Something to count, and by how much it may exceed what it began at. */
  enum Measure {
    /**
     * Each of Payara's 200 threads keeps its buffers, about 30 MB in all. Through them it may also
     * keep a selector that it has replaced, with 20 MB for the 10,000 connections of that moment.
     */
    HEAP_MB(64),
    /** All but the threads that wait for work in a pool. */
    BUSY_THREADS(2),
    /** All but the connections that both ends keep open. */
    OPEN_FILES(8),
    BUSY_CONNECTIONS(0),
    QUERIES_AND_FEED_READERS(0),
    TEMPORARY_FILES(0),
    SPOOL_MB(1),
    /** Those of the sandbox that are not the database's own. */
    PROCESSES(0),
    SHARED_MEMORY(0),
    THREADS_WITH_IDLE(16),

    CONNECTIONS_WITH_IDLE(2);

    private final int tolerance;

    Measure(int tolerance) {
      this.tolerance = tolerance;
    }

    /** Pools take a minute or two to let go of what is idle. */
    boolean needsPatience() {
      return compareTo(THREADS_WITH_IDLE) >= 0;
    }
  }

  private static final Pattern HEAP_KB = Pattern.compile("total \\d+K, used (\\d+)K");

  static ResourceUse of(Site site) throws IOException {
    Sandbox sandbox = site.sandbox();
    long pid = site.child("java").orElseThrow().pid();
    Map<Measure, Long> amounts = new EnumMap<>(Measure.class);
    // The caches may grow with the registry, within budgets of their own.
    site.server().post("api/v1/caches/clear", "").json();
    String report = jcmd(pid, "GC.run\nGC.heap_info\nThread.print\n");
    long heap =
        HEAP_KB.matcher(report).results().mapToLong(found -> Long.parseLong(found.group(1))).sum();
    assertThat(heap).as(report).isPositive();
    amounts.put(Measure.HEAP_MB, heap >> 10);
    List<String> stacks =
        Splitter.on("\n\n").splitToStream(report).filter(stack -> stack.contains("\tat ")).toList();
    amounts.put(Measure.THREADS_WITH_IDLE, (long) stacks.size());
    amounts.put(
        Measure.BUSY_THREADS,
        stacks.stream().filter(stack -> !stack.contains(".getTask(")).count());

    List<String> open =
        list(Path.of("/proc/" + pid + "/fd")).stream()
            .flatMap(file -> Sandbox.link(file).stream())
            .map(Path::toString)
            .toList();
    Set<String> established = establishedSockets(pid);

    amounts.put(
        Measure.OPEN_FILES, open.stream().filter(file -> !established.contains(file)).count());
    amounts.put(
        Measure.TEMPORARY_FILES,
        open.stream()
                .filter(
                    file -> file.startsWith(site.spool().toString()) && file.endsWith(" (deleted)"))
                .count()
            + list(sandbox.reach(site.spool().resolve("tmp"))).size()
            + list(sandbox.reach(site.data().resolve("database/base/pgsql_tmp"))).size());
    File spool = sandbox.reach(site.spool()).toFile();
    amounts.put(Measure.SPOOL_MB, (spool.getTotalSpace() - spool.getFreeSpace()) >> 20);

    Optional<ProcessHandle> database = site.child("postgres");
    amounts.put(
        Measure.PROCESSES,
        sandbox.processes().stream().filter(process -> !process.parent().equals(database)).count());
    amounts.put(Measure.SHARED_MEMORY, sandbox.sharedMemory());
    amounts.put(Measure.CONNECTIONS_WITH_IDLE, site.connections("true"));
    amounts.put(
        Measure.BUSY_CONNECTIONS, site.connections("xact_start < now() - interval '0.2 s'"));
    amounts.put(
        Measure.QUERIES_AND_FEED_READERS,
        site.metric("queries_running") + site.metric("change_readers"));
    return new ResourceUse(amounts);
  }

  /** Returns what is held beyond the tolerance. */
  List<String> excessOver(ResourceUse start, boolean patient) {
    return Stream.of(Measure.values())
        .filter(measure -> patient || !measure.needsPatience())
        .filter(measure -> amounts.get(measure) > start.amounts.get(measure) + measure.tolerance)
        .map(
            measure ->
                measure + " from " + start.amounts.get(measure) + " to " + amounts.get(measure))
        .toList();
  }

  private static String jcmd(long pid, String commands) throws IOException {
    Path file = Files.writeString(Product.temporaryFolder().resolve("commands"), commands);
    Product.Result result =
        Product.run(
            new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                "-J-XX:TieredStopAtLevel=1",
                "" + pid,
                "-f",
                file.toString()));
    assertThat(result.code()).as(result.err()).isZero();
    return result.out();
  }

  private static Set<String> establishedSockets(long pid) throws IOException {
    Set<String> sockets = new HashSet<>();
    for (Path table : list(Path.of("/proc/" + pid + "/net"))) {
      if (table.endsWith("tcp") || table.endsWith("tcp6")) {
        Files.readAllLines(table).stream()
            .map(Splitter.on(' ').omitEmptyStrings()::splitToList)
            .filter(fields -> fields.get(3).equals("01"))
            .forEach(fields -> sockets.add("socket:[" + fields.get(9) + "]"));
      }
    }
    return sockets;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.of()) {
      return files.toList();
    }
  }

  @Override
  public String toString() {
    return amounts.toString().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
