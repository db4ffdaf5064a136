package io.armillary.cli.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.xml.XmlEscapers;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.StringJoiner;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Armillary's WAR, with the libraries that hold nothing for the container moved beside it. Payara
 * reads every class in a WAR for annotations, which for those would take a quarter of its start.
 */
public final class SlimWar {
  public static final String DESCRIPTOR = "WEB-INF/glassfish-web.xml";
  private static final String LIBRARIES = "WEB-INF/lib/";
  private static final String DESCRIPTOR_END = "</glassfish-web-app>";

  private SlimWar() {}

  /** Writes the slim WAR, and fills a new folder with the libraries that its descriptor names. */
  public static void write(Path war, Path slim, Path libraries) throws IOException {
    Files.createDirectory(libraries);
    StringJoiner classPath = new StringJoiner(":");
    try (ZipFile in = new ZipFile(war.toFile());
        ZipOutputStream out =
            new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(slim)))) {
      out.setLevel(Deflater.NO_COMPRESSION);
      for (ZipEntry entry : Collections.list(in.entries())) {
        String name = entry.getName();
        if (name.equals(DESCRIPTOR)) {
          continue;
        }
        byte[] content = read(in, entry);
        if (name.startsWith(LIBRARIES) && !entry.isDirectory()) {
          Path jar = Files.write(libraries.resolve(name.substring(LIBRARIES.length())), content);
          if (!isForContainer(jar)) {
            classPath.add(jar.toAbsolutePath().toString());
            continue;
          }
        }
        out.putNextEntry(new ZipEntry(name));
        out.write(content);
      }
      String loader =
          "<class-loader delegate=\"true\" extra-class-path=\"%s\"/>"
              .formatted(XmlEscapers.xmlAttributeEscaper().escape(classPath.toString()));
      out.putNextEntry(new ZipEntry(DESCRIPTOR));
      out.write(
          new String(read(in, in.getEntry(DESCRIPTOR)), UTF_8)
              .replace(DESCRIPTOR_END, loader + DESCRIPTOR_END)
              .getBytes(UTF_8));
    }
  }

  /** The container must find our own beans, and the files that a library has for the page. */
  private static boolean isForContainer(Path library) throws IOException {
    try (ZipFile jar = new ZipFile(library.toFile())) {
      return jar.stream()
          .map(ZipEntry::getName)
          .anyMatch(
              name -> name.startsWith("io/armillary/") || name.startsWith("META-INF/resources/"));
    }
  }

  private static byte[] read(ZipFile zip, ZipEntry entry) throws IOException {
    try (InputStream in = zip.getInputStream(entry)) {
      return in.readAllBytes();
    }
  }
}
