package io.armillary.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.CharSource;
import com.google.common.primitives.Ints;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.LimitExceededException;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

/** An xlsx file. Each sheet is read as the CSV that it would be saved as, with all its digits. */
final class Workbook {
  private static final String BOOK = "xl/workbook.xml";
  private static final String STRINGS = "xl/sharedStrings.xml";
  private static final String STYLES = "xl/styles.xml";
  private static final int MAX_SHEETS = 16;
  private static final int MAX_STYLES = 1 << 16;

  /** The most heap for the text of cells, which a workbook lists once for all its sheets. */
  private static final int MAX_STRING_BYTES = 96 << 20;

  private static final int BYTES_OF_EMPTY_STRING = 48;

  private record Sheet(String name, CharSource text, TextLayout layout) {}

  private final ZipMembers zip;

  Workbook(ZipMembers zip) {
    this.zip = zip;
  }

  static boolean recognizes(ZipMembers zip) {
    return zip.has(BOOK);
  }

  InputTable open(KnownColumns known) throws IOException {
    Map<String, String> namesById = new LinkedHashMap<>();
    boolean from1904 = false;
    try (XmlInput xml = part(BOOK)) {
      for (String tag = xml.nextTag();
          tag != null && namesById.size() < MAX_SHEETS;
          tag = xml.nextTag()) {
        from1904 |= tag.equals("workbookPr") && xml.attribute("date1904").matches("1|true");
        if (tag.equals("sheet") && !xml.attribute("state").matches("hidden|veryHidden")) {
          namesById.put(xml.attribute("id"), xml.attribute("name"));
        }
      }
    }
    SheetText.Shared shared = new SheetText.Shared(strings(), styles(), from1904, new AtomicLong());
    Map<String, String> parts = parts(namesById.keySet());
    List<Sheet> sheets = new ArrayList<>();
    for (Map.Entry<String, String> sheet : namesById.entrySet()) {
      CharSource text =
          new CharSource() {
            @Override
            public Reader openStream() throws IOException {
              return new SheetText(
                  part(parts.getOrDefault(sheet.getKey(), sheet.getValue())), shared);
            }
          };
      LayoutSearch.ofWorksheet(text, known)
          .ifPresent(layout -> sheets.add(new Sheet(sheet.getValue(), text, layout)));
    }
    Sheet best =
        sheets.stream()
            .max(Comparator.comparingInt(sheet -> known.score(sheet.layout().columns())))
            .orElseThrow(
                () -> new IllegalArgumentException("no sheet of the workbook holds a table"));
    return best.layout().open(best.text()).oneOf(sheets.size(), "sheets", Words.show(best.name()));
  }

  /** Returns the part that each of some relationships names. */
  private Map<String, String> parts(Set<String> ids) throws IOException {
    Map<String, String> parts = new HashMap<>();
    try (XmlInput xml = part("xl/_rels/workbook.xml.rels")) {
      while (xml.nextTag() != null) {
        String target = xml.attribute("Target");
        if (ids.contains(xml.attribute("Id"))) {
          parts.put(
              xml.attribute("Id"), target.startsWith("/") ? target.substring(1) : "xl/" + target);
        }
      }
    }
    return parts;
  }

  private List<String> strings() throws IOException {
    List<String> strings = new ArrayList<>();
    if (!zip.has(STRINGS)) {
      return strings;
    }
    long bytes = 0;
    try (XmlInput xml = part(STRINGS)) {
      for (String tag = xml.nextTag(); tag != null; tag = xml.nextTag()) {
        if (tag.equals("si")) {
          String text = SheetText.richText(xml, tag);
          strings.add(text);
          bytes += BYTES_OF_EMPTY_STRING + 2L * text.length();
        }
        if (bytes > MAX_STRING_BYTES) {
          throw new LimitExceededException(
              "Cannot read the workbook: it has more than "
                  + (MAX_STRING_BYTES >> 20)
                  + " MiB of distinct text. Send the table as CSV.");
        }
      }
    }
    return strings;
  }

  private List<SheetText.Style> styles() throws IOException {
    List<SheetText.Style> styles = new ArrayList<>();
    if (!zip.has(STYLES)) {
      return styles;
    }
    Map<Integer, SheetText.Style> custom = new HashMap<>();
    try (XmlInput xml = part(STYLES)) {
      for (String tag = xml.nextTag();
          tag != null && custom.size() < MAX_STYLES;
          tag = xml.nextTag()) {
        Integer id = Ints.tryParse(xml.attribute("numFmtId"));
        if (tag.equals("numFmt") && id != null) {
          custom.put(id, SheetText.Style.ofCode(xml.attribute("formatCode")));
        }
        while (tag.equals("cellXfs") && styles.size() < MAX_STYLES) {
          String inner = xml.nextTagWithin(tag);
          if (inner == null) {
            return styles;
          }
          if (inner.equals("xf")) {
            styles.add(
                custom.getOrDefault(
                    Ints.tryParse(xml.attribute("numFmtId")),
                    SheetText.Style.builtIn(xml.attribute("numFmtId"))));
          }
        }
      }
    }
    return styles;
  }

  private XmlInput part(String name) throws IOException {
    return new XmlInput(new TextSource(zip.member(name), UTF_8).open());
  }
}
