package io.armillary.cli.server;

import com.google.common.io.Resources;
import io.armillary.cli.console.Failure;
import io.armillary.cli.host.Installation;
import io.armillary.cli.host.Secrets;
import io.armillary.cli.host.Tether;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Payara Micro as a child process, with Armillary deployed. */
final class PayaraMicro implements AutoCloseable {

  private static final int PROBE_MILLIS = 30_000;
  private final Process process;
  private final ServerOutput output;

  private PayaraMicro(Process process, ServerOutput output) {
    this.process = process;
    this.output = output;
  }

  /** Starts the process. Secrets reach it in {@code environment}, never on its command line. */
  static PayaraMicro launch(
      Installation installation,
      ServerOptions options,
      Path scratch,
      int port,
      Map<String, String> environment,
      Consumer<String> log)
      throws IOException {
    Files.createDirectory(scratch.resolve("tmp"));
    Files.createSymbolicLink(scratch.resolve("logs"), Secrets.folder(options.data().logs()));
    DomainConfig.write(installation.micro(), options.host(), port, scratch.resolve("domain.xml"));
    Files.writeString(scratch.resolve("listen.asadmin"), DomainConfig.LISTEN + "\n");
    Files.write(
        scratch.resolve("logging.properties"),
        Resources.toByteArray(Resources.getResource(PayaraMicro.class, "logging.properties")));

    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of(
            "-Djava.io.tmpdir=" + scratch.resolve("tmp"),
            "-Dfile.encoding=UTF-8",
            "-Duser.language=en",
            "-Djava.awt.headless=true"));
    if (options.javaOptions().stream().noneMatch(option -> option.matches("-XX:\\+Use\\w+GC"))) {
      command.add("-XX:+UseParallelGC");
    }
    // A request passes through so many layers that, with the usual deep inlining, the optimizing
    // compiler keeps one core busy for minutes. Options that follow override these.
    command.addAll(
        List.of("-XX:MaxInlineLevel=6", "-XX:InlineSmallCode=1000", "-XX:FreqInlineSize=150"));
    command.addAll(options.javaOptions());
    command.addAll(
        List.of(
            "-jar",
            installation.micro().toString(),
            "--postdeploycommandfile",
            "listen.asadmin",
            "--domainconfig",
            "domain.xml",
            "--logproperties",
            "logging.properties",
            "--noHazelcast",
            "--disablePhoneHome"));
    command.addAll(Deployables.arguments(installation, options.modules(), scratch));

    ProcessBuilder builder =
        new ProcessBuilder(command).directory(scratch.toFile()).redirectErrorStream(true);
    builder.environment().putAll(environment);
    if (options.universe() != null) {
      builder
          .environment()
          .put(
              "ARMILLARY_UNIVERSE",
              Files.writeString(scratch.resolve("universe.yaml"), options.universe()).toString());
    }
    if (options.tapMapping() != null) {
      builder
          .environment()
          .put(
              "ARMILLARY_TAP_MAPPING",
              Files.writeString(scratch.resolve("tap.yaml"), options.tapMapping()).toString());
    }
    // The server keeps no state of its own, so one that has lost its launcher can go at once.
    Process process = Tether.start(builder, "KILL");
    ServerOutput output = new ServerOutput(log);
    Thread reader = new Thread(() -> output.read(process.getInputStream()), "server-output");
    reader.setDaemon(true);
    reader.start();
    return new PayaraMicro(process, output);
  }

  void awaitStart() {
    output.awaitStart();
  }

  /** Payara says nothing if another program has taken the port while it started. */
  void checkListening(URI address) throws IOException, URISyntaxException {
    // On loopback the server refuses a host's name that it does not know.
    String host = InetAddress.getByName(address.getHost()).getHostAddress();
    URI live = new URI("http", null, host, address.getPort(), "/health/live", null, null);
    HttpURLConnection probe = (HttpURLConnection) live.toURL().openConnection(Proxy.NO_PROXY);
    probe.setConnectTimeout(PROBE_MILLIS);
    probe.setReadTimeout(PROBE_MILLIS);
    probe.setInstanceFollowRedirects(false);
    boolean ours;
    try {
      probe.getResponseCode();
      ours = Long.toString(process.pid()).equals(probe.getHeaderField("Armillary-Process"));
    } catch (SocketTimeoutException busy) {
      // Clients who have waited for this start may all come at once.
      ours = true;
    } catch (IOException e) {
      ours = false;
    } finally {
      probe.disconnect();
    }
    if (!ours && process.isAlive()) {
      throw Failure.cannot(
          "listen on " + address.getAuthority(),
          "another program took the port during the start. Choose another with --port");
    }
  }

  /** Waits for the process to end, and returns its exit code. */
  int awaitEnd() {
    return process.onExit().join().exitValue();
  }

  @Override
  public void close() {
    output.silence();
    if (output.started()) {
      // Process.destroy would also close the child's input, and Tether would then kill it.
      process.toHandle().destroy();
      Tether.ends(process, Duration.ofSeconds(10));
    }
    Tether.cut(process, Duration.ofSeconds(10));
  }
}
