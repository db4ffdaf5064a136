package io.armillary.cli.server;

import io.armillary.cli.console.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/** Edits Payara Micro's domain.xml so that it listens only for HTTP, on one address. */
public final class DomainConfig {
  /** Opens the port. It is for after the deployment, before which Payara would answer with 404. */
  static final String LISTEN =
      "set configs.config.server-config.network-config.network-listeners.network-listener.http-listener.enabled=true";

  private final Document document;

  private DomainConfig(Document document) {
    this.document = document;
  }

  /**
   * Writes the file to give to {@code --domainconfig}. The port stays closed until {@link #LISTEN}
   * or {@code --port} opens it.
   */
  public static void write(Path microJar, String host, int port, Path file) throws IOException {
    try (ZipFile jar = new ZipFile(microJar.toFile());
        InputStream in = jar.getInputStream(jar.getEntry("MICRO-INF/domain/domain.xml"));
        OutputStream out = Files.newOutputStream(file)) {
      Document document =
          DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(in);
      new DomainConfig(document).change(host, port);
      TransformerFactory.newDefaultInstance()
          .newTransformer()
          .transform(new DOMSource(document), new StreamResult(out));
    } catch (ParserConfigurationException | SAXException | TransformerException e) {
      throw new IOException(microJar + " has a domain.xml that cannot be read", e);
    }
  }

  private void change(String host, int port) throws IOException {
    set("network-listener", "address", host);
    set("network-listener", "enabled", "false");
    all("network-listener").get(0).setAttribute("port", Integer.toString(port));
    set("hazelcast-config-specific-configuration", "enabled", "false");
    set("availability-service", "availability-enabled", "false");
    set("phone-home-runtime-configuration", "enabled", "false");
    for (Element property : all("property")) {
      property.setAttribute(
          "value", property.getAttribute("value").replace(";AUTO_SERVER=TRUE", ""));
    }
    // Despite its name, max-connections limits the requests of one connection.
    // Requests get no time limit here, because a large load may take hours.
    set("http", "max-connections", "-1");
    set("http", "request-timeout-seconds", "-1");
    // A connection whose request waits for a thread counts as idle, and would be closed unanswered.
    // But Grizzly also keeps a kilobyte of each connection that its client has closed for this
    // long.
    set("http", "timeout-seconds", "120");
    set("http", "server-header", "false");
    set("http", "header-buffer-length-bytes", "65536");
    set("ejb-container", "max-pool-size", "256");
    // For a slow reader, Grizzly keeps in the heap four times what its socket holds. On loopback
    // that starts at megabytes, which gain nothing where there is no latency.
    if (InetAddress.getByName(host).isLoopbackAddress()) {
      set("transport", "socket-write-buffer-size", "262144");
    }
    // The pool only grows past its minimum once its queue is full.
    all("thread-pool").get(0).setAttribute("min-thread-pool-size", "200");
    // Armillary serves these three routes itself.
    set("microprofile-metrics-configuration", "enabled", "false");
    for (String service :
        List.of("microprofile-healthcheck-configuration", "microprofile-openapi-configuration")) {
      all("config").get(0).appendChild(document.createElement(service));
      set(service, "enabled", "false");
    }
  }

  private void set(String tag, String attribute, String value) {
    all(tag).forEach(element -> element.setAttribute(attribute, value));
  }

  private List<Element> all(String tag) {
    NodeList nodes = document.getElementsByTagName(tag);
    if (nodes.getLength() == 0) {
      throw Failure.cannot("configure Payara Micro", "its domain.xml has no " + tag);
    }
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }
}
