package io.armillary.cli.client;

import com.google.common.base.Strings;
import com.google.common.base.Suppliers;
import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * Trusts, beside Java's own certificate authorities, those in the file that OpenSSL's variable
 * names.
 */
final class TrustedAuthorities {
  static final String VARIABLE = "SSL_CERT_FILE";

  /** Connections are reused only if they have one factory. */
  private static final Supplier<SSLSocketFactory> SOCKETS =
      Suppliers.memoize(TrustedAuthorities::sockets);

  private TrustedAuthorities() {}

  static void applyTo(HttpsURLConnection connection) {
    if (!Strings.isNullOrEmpty(System.getenv(VARIABLE))) {
      connection.setSSLSocketFactory(SOCKETS.get());
    }
  }

  private static SSLSocketFactory sockets() {
    Path file = Path.of(System.getenv(VARIABLE));
    try (InputStream in = Files.newInputStream(file)) {
      List<Certificate> authorities =
          new ArrayList<>(CertificateFactory.getInstance("X.509").generateCertificates(in));
      TrustManagerFactory trust =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init((KeyStore) null);
      authorities.addAll(
          List.of(((X509TrustManager) trust.getTrustManagers()[0]).getAcceptedIssuers()));
      KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
      store.load(null, null);
      for (Certificate authority : authorities) {
        store.setCertificateEntry(Integer.toString(store.size()), authority);
      }
      trust.init(store);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException e) {
      throw Failure.cannot("read the certificates that " + VARIABLE + " names", e);
    }
  }
}
