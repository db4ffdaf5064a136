package io.armillary.core.table;

import com.google.common.base.Strings;
import io.armillary.core.text.TextSource;
import io.armillary.core.text.ValueLimitReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** XML as a stream of tags, in bounded memory. No DTD and no entity of one is ever read. */
final class XmlInput implements Closeable {
  private static final Pattern START =
      Pattern.compile("(?i)\\s*+<([?!]|(\\w+:)?VOTABLE|html|table)");
  private static final int MAX_DEPTH = 64;

  /** The parser remembers each name that it has seen. */
  private static final int MAX_NAMES = 10_000;

  private final Set<String> names = new HashSet<>();
  private final ValueLimitReader in;
  private final XMLStreamReader xml;

  XmlInput(Reader text) throws IOException {
    in = new ValueLimitReader(text);
    // The JDK's own parser, so that these settings mean the same on every server.
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", MAX_DEPTH);
    try {
      xml = factory.createXMLStreamReader(in);
    } catch (XMLStreamException e) {
      in.close();
      throw failure(e);
    }
  }

  static boolean recognizes(String head) {
    return START.matcher(head).lookingAt();
  }

  /** Moves to the next start tag and returns its local name, or null at the end of the document. */
  @Nullable String nextTag() {
    return nextTagWithin("");
  }

  /** Moves to the next start tag, or returns null if an element of some name ends first. */
  @Nullable String nextTagWithin(String parent) {
    for (int event = advance(); event != XMLStreamConstants.END_DOCUMENT; event = advance()) {
      if (event == XMLStreamConstants.START_ELEMENT) {
        return xml.getLocalName();
      }
      if (event == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals(parent)) {
        break;
      }
    }
    return null;
  }

  /** Returns an attribute of the current tag, or the empty string. */
  String attribute(String name) {
    return Strings.nullToEmpty(xml.getAttributeValue(null, name));
  }

  /** Reads the current element to its end, and returns its text with that of its children. */
  String text() {
    String name = xml.getLocalName();
    StringBuilder text = new StringBuilder();
    for (String piece = nextText(name); piece != null; piece = nextText(name)) {
      if (text.append(piece).length() > TextLines.MAX_CHARS) {
        throw new IllegalArgumentException(
            "line " + line() + ": one value is longer than " + TextLines.MAX_CHARS + " characters");
      }
    }
    return text.toString();
  }

  /** Returns the next piece of an element's text, or null at the element's end. */
  @Nullable String nextText(String element) {
    for (int event = advance(); event != XMLStreamConstants.END_DOCUMENT; event = advance()) {
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        return xml.getText();
      }
      if (event == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals(element)) {
        break;
      }
    }
    return null;
  }

  long line() {
    return xml.getLocation().getLineNumber();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private int advance() {
    try {
      in.startValue();
      int event = xml.hasNext() ? xml.next() : XMLStreamConstants.END_DOCUMENT;
      if (event == XMLStreamConstants.START_ELEMENT) {
        countNames();
      } else if (event == XMLStreamConstants.PROCESSING_INSTRUCTION) {
        count(null, xml.getPITarget());
      }
      return event;
    } catch (XMLStreamException e) {
      throw failure(e);
    }
  }

  private void countNames() {
    count(xml.getPrefix(), xml.getLocalName());
    for (int i = 0; i < xml.getAttributeCount(); i++) {
      count(xml.getAttributePrefix(i), xml.getAttributeLocalName(i));
    }
    for (int i = 0; i < xml.getNamespaceCount(); i++) {
      count(xml.getNamespacePrefix(i), Strings.nullToEmpty(xml.getNamespaceURI(i)));
    }
  }

  private void count(@Nullable String prefix, String name) {
    if (names.add(prefix == null || prefix.isEmpty() ? name : prefix + ":" + name)
        && names.size() > MAX_NAMES) {
      throw new IllegalArgumentException(
          "line " + line() + ": the XML has more than " + MAX_NAMES + " different names");
    }
  }

  private static RuntimeException failure(XMLStreamException cause) {
    if (cause.getNestedException() instanceof CharacterCodingException coding) {
      return TextSource.failure(coding);
    }
    String why = String.valueOf(cause.getMessage()).replaceFirst("(?s).*Message: ", "");
    return new IllegalArgumentException(
        (cause.getLocation() == null ? "" : "line " + cause.getLocation().getLineNumber() + ": ")
            + "the XML is damaged or cut short: "
            + why,
        cause);
  }
}
