package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.escape.Escaper;
import com.google.common.xml.XmlEscapers;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.query.Row;
import io.armillary.core.notice.Notices;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.DescribedValue;
import uk.ac.starlink.table.RowListStarTable;
import uk.ac.starlink.votable.DataFormat;
import uk.ac.starlink.votable.VOSerializer;
import uk.ac.starlink.votable.VOStarTable;
import uk.ac.starlink.votable.VOTableVersion;

/**
 * A VOTable 1.4, as TABLEDATA or BINARY2. STIL writes the column descriptions. The rows are written
 * here, because STIL wants to pull them and a query pushes them.
 */
public final class VoTable extends FlatWriter {
  static final String STATUS = "QUERY_STATUS";

  private static final String START =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">
      """;
  private static final String RESULTS = "<RESOURCE type=\"results\">\n";
  private static final String END = "</RESOURCE>\n</VOTABLE>\n";

  private final BufferedWriter out;
  private final VOSerializer serializer;
  private final @Nullable Binary2Rows binary;

  VoTable(OutputStream stream, AnswerHeading heading, boolean binary2) throws IOException {
    super(heading);
    out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    serializer = serializer(heading.columns());
    out.write(START + RESULTS + info(STATUS, "OK"));
    writeInfos(out, heading.infos(), heading.notices());
    serializer.writePreDataXML(out);
    out.write(binary2 ? "<DATA><BINARY2><STREAM encoding=\"base64\">\n" : "<DATA><TABLEDATA>\n");
    binary = binary2 ? new Binary2Rows(out, heading.columns()) : null;
  }

  /**
   * Starts the answer of a Simple Cone Search, whose rows are whole records of a spatial element.
   *
   * @param maxRows the most rows to write, as in an {@link AnswerHeading}
   */
  public static AnswerWriter<Row> cone(OutputStream out, DimensionElement element, long maxRows)
      throws IOException {
    return cone(out, element, maxRows, new Notices());
  }

  /** Starts the answer of a Simple Cone Search, with some notices. */
  public static AnswerWriter<Row> cone(
      OutputStream out, DimensionElement element, long maxRows, Notices notices)
      throws IOException {
    List<VoColumn> columns = new ArrayList<>(VoColumn.cone(element));
    columns.addAll(VoColumn.of(element.recordType().fields()));
    return VoColumn.open(FlatFormat.VOTABLE, out, columns, notices, maxRows);
  }

  /** Returns an error in the spellings of both Simple Cone Search and DALI. */
  public static String error(String detail) {
    return START
        + "<INFO name=\"Error\""
        + VOSerializer.formatAttribute("value", detail)
        + "/>\n"
        + RESULTS
        + status(detail)
        + END;
  }

  /** Returns a VOTable that describes a table, and has no data. */
  static String description(List<AnswerColumn> columns, Map<String, String> infos, Notices notices)
      throws IOException {
    StringWriter text = new StringWriter();
    try (BufferedWriter xml = new BufferedWriter(text)) {
      xml.write(START + RESULTS);
      writeInfos(xml, infos, notices);
      VOSerializer fields = serializer(columns);
      fields.writePreDataXML(xml);
      fields.writePostDataXML(xml);
      xml.write(END);
    }
    return text.toString();
  }

  @Override
  void writeCells(@Nullable Object[] cells) throws IOException {
    if (binary != null) {
      binary.write(cells);
      return;
    }
    out.write("<TR>");
    for (int i = 0; i < cells.length; i++) {
      Object cell = cells[i];
      out.write("<TD>");
      if (cell != null) {
        out.write(
            cell instanceof String text
                ? escape(text)
                : heading.columns().get(i).type().text(cell));
      }
      out.write("</TD>");
    }
    out.write("</TR>\n");
  }

  @Override
  public void keepAlive() throws IOException {
    out.write('\n');
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    if (binary != null) {
      binary.finish();
    }
    out.write(binary == null ? "</TABLEDATA></DATA>\n" : "</STREAM></BINARY2></DATA>\n");
    serializer.writePostDataXML(out);
    if (overflows()) {
      out.write(info(STATUS, "OVERFLOW"));
    }
    out.write(END);
    out.flush();
  }

  /**
   * The table is left open, since astropy and STILTS take a closed one for whole whatever follows
   * it.
   */
  @Override
  public void abort(String code, String detail) throws IOException {
    out.write(status(detail));
    out.flush();
  }

  private static VOSerializer serializer(List<AnswerColumn> columns) throws IOException {
    RowListStarTable empty =
        new RowListStarTable(columns.stream().map(VoTable::field).toArray(ColumnInfo[]::new)) {
          @Override
          public long getRowCount() {
            return -1;
          }
        };
    return VOSerializer.makeSerializer(DataFormat.TABLEDATA, VOTableVersion.V14, empty);
  }

  private static ColumnInfo field(AnswerColumn column) {
    ColumnInfo info = new ColumnInfo(column.name(), column.type().javaType(), column.description());
    info.setUnitString(column.unit());
    info.setUCD(column.ucd());
    info.setUtype(column.utype());
    info.setXtype(column.xtype());
    if (column.type().isText()) {
      info.setAuxDatum(new DescribedValue(VOStarTable.DATATYPE_INFO, column.type().word()));
    }
    if (column.type() == VoDatatype.DOUBLE_ARRAY) {
      info.setShape(new int[] {column.fixedLength() > 0 ? column.fixedLength() : -1});
    }
    if (column.timeScale() != null) {
      info.setAuxDatum(new DescribedValue(VOStarTable.TIMESYS_TIMESCALE_INFO, column.timeScale()));
      info.setAuxDatum(new DescribedValue(VOStarTable.TIMESYS_REFPOSITION_INFO, "TOPOCENTER"));
    }
    return info;
  }

  private static void writeInfos(Writer xml, Map<String, String> infos, Notices notices)
      throws IOException {
    for (Map.Entry<String, String> info : infos.entrySet()) {
      xml.write(info(info.getKey(), info.getValue()));
    }
    for (String notice : notices.list()) {
      xml.write(info(Notices.NAME, notice));
    }
  }

  private static String info(String name, String value) {
    Escaper attribute = XmlEscapers.xmlAttributeEscaper();
    return "<INFO name=\""
        + attribute.escape(name)
        + "\" value=\""
        + attribute.escape(value)
        + "\"/>\n";
  }

  private static String status(String error) {
    return "<INFO name=\"" + STATUS + "\" value=\"ERROR\">" + escape(error) + "</INFO>\n";
  }

  private static String escape(String text) {
    return XmlEscapers.xmlContentEscaper().escape(text).replace("\r", "&#13;");
  }
}
