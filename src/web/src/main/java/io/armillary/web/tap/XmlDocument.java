package io.armillary.web.tap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.xml.XmlEscapers;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Writes a small XML document. Text is escaped, and a character that XML lacks is replaced. */
final class XmlDocument {
  static final String MEDIA_TYPE = "text/xml;charset=utf-8";
  static final String XSI = "http://www.w3.org/2001/XMLSchema-instance";

  private final StringBuilder text =
      new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  private final Deque<String> open = new ArrayDeque<>();

  /** Starts an element. Attributes are names and values in turn, and a null one is left out. */
  XmlDocument open(String name, @Nullable String... attributes) {
    tag(name, attributes).append(">\n");
    open.push(name);
    return this;
  }

  XmlDocument close() {
    String name = open.pop();
    text.append("  ".repeat(open.size())).append("</").append(name).append(">\n");
    return this;
  }

  /** Adds an element with some text, unless that is null. */
  XmlDocument add(String name, @Nullable Object content, @Nullable String... attributes) {
    if (content != null) {
      tag(name, attributes)
          .append('>')
          .append(XmlEscapers.xmlContentEscaper().escape(content.toString()).replace("\r", "&#13;"))
          .append("</")
          .append(name)
          .append(">\n");
    }
    return this;
  }

  /** Ends the elements that are open, and returns the document. */
  byte[] bytes() {
    while (!open.isEmpty()) {
      close();
    }
    return text.toString().getBytes(UTF_8);
  }

  private StringBuilder tag(String name, @Nullable String[] attributes) {
    text.append("  ".repeat(open.size())).append('<').append(name);
    for (int i = 0; i < attributes.length; i += 2) {
      String value = attributes[i + 1];
      if (value != null) {
        text.append(' ')
            .append(attributes[i])
            .append("=\"")
            .append(XmlEscapers.xmlAttributeEscaper().escape(value))
            .append('"');
      }
    }
    return text;
  }
}
