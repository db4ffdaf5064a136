package io.armillary.tests.process;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import io.armillary.cli.host.Ports;
import io.armillary.cli.host.Tether;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/**
 * The machine's own nginx with {@code deploy/nginx.conf}, of which only ports and paths are
 * changed.
 */
public final class Nginx implements AutoCloseable {
  private static final String MAIN =
      """
      daemon off;
      master_process off;
      pid nginx.pid;
      error_log stderr notice;
      events {}
      http {
          access_log off;
          client_body_temp_path body;
          proxy_temp_path proxy;
          fastcgi_temp_path fastcgi;
          uwsgi_temp_path uwsgi;
          scgi_temp_path scgi;
          include armillary.conf;
      }
      """;

  private final int port = Ports.free();
  private final Path folder = Product.temporaryFolder();
  private final Process process;

  public Nginx(RunningServer server) throws IOException {
    certify(
        "authority", "-addext keyUsage=keyCertSign -subj /CN=Test-authority -keyout authority.key");
    certify(
        "certificate",
        "-subj /CN=localhost -keyout key.pem -CA authority.pem -CAkey authority.key -addext basicConstraints=CA:FALSE -addext subjectAltName=DNS:localhost");
    String site = Files.readString(Product.root().resolve("deploy/nginx.conf"));
    assertThat(site.lines().map(String::strip))
        .filteredOn(line -> line.startsWith("listen"))
        .containsExactly("listen 127.0.0.1:8443 ssl;");
    Files.writeString(
        folder.resolve("armillary.conf"),
        site.replace(":8080;", ":" + server.uri().getPort() + ";")
            .replace(":8443 ", ":" + port + " ")
            .replace("/etc/armillary", folder.toString()));
    Path main = Files.writeString(folder.resolve("nginx.conf"), MAIN);
    Path log = folder.resolve("log");
    process =
        Tether.start(
            new ProcessBuilder(
                    SystemPostgres.unprivileged(
                        "/usr/sbin/nginx",
                        "-e",
                        "stderr",
                        "-p",
                        folder + "/",
                        "-c",
                        main.toString()))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile()),
            "TERM");
    Scratch.stopAtEnd(this::close);
    Product.await(
        "nginx listens", () -> Files.exists(folder.resolve("nginx.pid")) || !process.isAlive());
    assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
  }

  /** Returns the registry's address, which ends in a slash. */
  public URI uri() {
    return URI.create("https://localhost:" + port + "/registry/");
  }

  /** Returns the PEM file of the private authority that signed its certificate. */
  public Path authority() {
    return folder.resolve("authority.pem");
  }

  /** Returns a client that trusts that authority alone. */
  public HttpClient client() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    try (InputStream in = Files.newInputStream(authority())) {
      store.setCertificateEntry(
          "authority", CertificateFactory.getInstance("X.509").generateCertificate(in));
    }
    TrustManagerFactory trust =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).sslContext(context).build();
  }

  @Override
  public void close() {
    Tether.cut(process, Duration.ofSeconds(10));
  }

  private void certify(String name, String options) {
    String command =
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -out %s.pem %s"
            .formatted(name, options);
    Product.Result made =
        Product.run(
            new ProcessBuilder(Splitter.on(' ').splitToList(command)).directory(folder.toFile()));
    assertThat(made.code()).as(made.err()).isZero();
  }
}
