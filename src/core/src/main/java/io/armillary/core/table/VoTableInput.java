package io.armillary.core.table;

import com.google.common.base.Ascii;
import io.armillary.api.dimension.Words;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The tables of a VOTable. STIL's reader is not used for what strangers send: it follows
 * references, allocates whatever size a cell claims, and takes binary data that are cut short for
 * whole.
 */
final class VoTableInput {
  private static final int MAX_FRAMES = 1000;
  private static final int LONGEST_FRAME = 1000;

  /** What comes before a table's rows. */
  private record Head(int number, String name, List<VoField> fields, boolean hasData) {
    List<InputColumn> columns() {
      return fields.stream().map(VoField::column).toList();
    }
  }

  private final XmlInput xml;
  private final Map<String, String> frames = new HashMap<>();
  private final List<String> notices = new ArrayList<>();
  private int tables;

  private VoTableInput(XmlInput xml) {
    this.xml = xml;
  }

  static InputTable open(TextSource source, KnownColumns known) throws IOException {
    VoTableInput all = new VoTableInput(new XmlInput(source.open()));
    Head best;
    try (XmlInput unused = all.xml) {
      best = all.best(known);
    }
    VoTableInput file = new VoTableInput(new XmlInput(source.open()));
    try {
      while (file.tables < best.number()) {
        file.nextHead();
      }
      return new InputTable("VOTable", best.columns(), 0, file.rows(best))
          .noting(all.notices)
          .oneOf(
              all.tables,
              "tables",
              "table "
                  + best.number()
                  + (best.name().isEmpty() ? "" : ", " + Words.show(best.name()) + ","));
    } catch (IOException | RuntimeException e) {
      file.xml.close();
      throw e;
    }
  }

  /** Returns the columns of a VOTable that has no data, as a Parquet file may hold one. */
  static List<InputColumn> columns(String document) {
    try (XmlInput xml = new XmlInput(new StringReader(document))) {
      return new VoTableInput(xml).best(KnownColumns.NONE).columns();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Reads the whole document, so that one that is cut short gives no rows at all. */
  private Head best(KnownColumns known) {
    String root = xml.nextTag();
    if (!"VOTABLE".equals(root)) {
      throw InputTables.unread(
          "html".equalsIgnoreCase(root) || "table".equalsIgnoreCase(root)
              ? "HTML"
              : "XML other than VOTable");
    }
    Comparator<Head> merit =
        Comparator.<Head>comparingInt(head -> known.score(head.columns()))
            .thenComparing(Head::hasData);
    Head best = nextHead();
    if (best == null) {
      throw new IllegalArgumentException("the VOTable has no TABLE with a FIELD");
    }
    for (Head head = nextHead(); head != null; head = nextHead()) {
      best = merit.compare(head, best) > 0 ? head : best;
    }
    return best;
  }

  /** Reads up to the next table's DATA, or to its end if it has none. */
  private @Nullable Head nextHead() {
    for (String tag = xml.nextTag(); tag != null; tag = xml.nextTag()) {
      if (!tag.equals("TABLE")) {
        note(tag);
        continue;
      }
      String name = xml.attribute("name");
      List<VoField> fields = new ArrayList<>();
      long chars = 0;
      String inner = xml.nextTagWithin("TABLE");
      for (; inner != null && !inner.equals("DATA"); inner = xml.nextTagWithin("TABLE")) {
        if (inner.equals("FIELD")) {
          VoField field = VoField.read(xml, frames);
          fields.add(field);
          chars += field.column().length() + field.blank().length();
          InputTable.checkHeader(chars);
          InputTable.checkWidth(fields.size());
        } else {
          note(inner);
        }
      }
      // Rows of no bytes could go on for ever.
      if (fields.stream().anyMatch(field -> field.count() > 0)) {
        return new Head(++tables, name, fields, inner != null);
      }
    }
    return null;
  }

  private void note(String tag) {
    if (tag.equals("COOSYS") && frames.size() < MAX_FRAMES) {
      String frame = (xml.attribute("system") + " " + xml.attribute("equinox")).strip();
      frames.put(
          Ascii.truncate(xml.attribute("ID"), LONGEST_FRAME, ""),
          Ascii.truncate(frame, LONGEST_FRAME, ""));
    } else if (tag.equals("INFO") && xml.attribute("name").equals("QUERY_STATUS")) {
      String status = xml.attribute("value");
      if (status.equals("ERROR")) {
        throw new IllegalArgumentException(
            "the VOTable reports that its query failed: " + Words.show(xml.text().strip()));
      }
      if (status.equals("OVERFLOW") && notices.isEmpty()) {
        notices.add(
            "The VOTable says that the service that wrote it left out rows past its limit.");
      }
    }
  }

  private InputRows rows(Head head) throws IOException {
    String serialisation = head.hasData() ? xml.nextTagWithin("DATA") : null;
    if (serialisation == null) {
      xml.close();
      return () -> null;
    }
    if (!serialisation.equals("TABLEDATA")) {
      return VoStream.open(xml, serialisation, head.fields());
    }
    return new InputRows() {
      private boolean ended;

      @Override
      public @Nullable InputRow next() {
        ended = ended || xml.nextTagWithin("TABLEDATA") == null;
        return ended ? null : row(head.fields());
      }

      @Override
      public void close() throws IOException {
        xml.close();
      }
    };
  }

  private InputRow row(List<VoField> fields) {
    long line = xml.line();
    @Nullable Object[] cells = new Object[fields.size()];
    long chars = 0;
    int count = 0;
    for (; xml.nextTagWithin("TR") != null; count++) {
      String text = xml.text();
      chars += text.length();
      if (chars > VoStream.MAX_ROW_BYTES) {
        throw new IllegalArgumentException("line " + line + ": the row is larger than 16 MiB");
      }
      if (count < cells.length) {
        cells[count] = fields.get(count).parse(text);
      }
    }
    if (count != cells.length) {
      throw new IllegalArgumentException(
          "line "
              + line
              + ": the row's "
              + count
              + " cells do not match the table's "
              + cells.length
              + " fields");
    }
    return InputRow.of(line, cells);
  }
}
