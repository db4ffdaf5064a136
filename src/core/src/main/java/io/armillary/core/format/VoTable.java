package io.armillary.core.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.xml.XmlEscapers;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.query.Row;
import io.armillary.core.notice.Notices;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowListStarTable;
import uk.ac.starlink.votable.DataFormat;
import uk.ac.starlink.votable.VOSerializer;
import uk.ac.starlink.votable.VOTableVersion;

/**
 * Rows as a VOTable 1.4. STIL writes the column descriptions. The rows are written here, because
 * STIL wants to pull them and a query pushes them.
 */
public final class VoTable implements AnswerWriter<Row> {
  private static final String START =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <VOTABLE version="1.4" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">
      """;

  private final BufferedWriter out;
  private final List<VoColumn> columns;
  private final VOSerializer serializer;
  private long rowsLeft = Long.MAX_VALUE;
  private boolean overflow;

  VoTable(OutputStream stream, List<VoColumn> columns, Notices notices) throws IOException {
    this.out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
    this.columns = columns;
    RowListStarTable heading =
        new RowListStarTable(columns.stream().map(VoColumn::info).toArray(ColumnInfo[]::new)) {
          @Override
          public long getRowCount() {
            return -1;
          }
        };
    serializer = VOSerializer.makeSerializer(DataFormat.TABLEDATA, VOTableVersion.V14, heading);
    out.write(START + "<RESOURCE type=\"results\">\n<INFO name=\"QUERY_STATUS\" value=\"OK\"/>\n");
    for (String notice : notices.list()) {
      out.write(
          "<INFO name=\""
              + Notices.NAME
              + "\""
              + VOSerializer.formatAttribute("value", notice)
              + "/>\n");
    }
    serializer.writePreDataXML(out);
    out.write("<DATA><TABLEDATA>\n");
  }

  /**
   * Starts the answer of a Simple Cone Search, whose rows are whole records of a spatial element.
   *
   * @param maxRows the most rows to write. One more row marks the answer as an overflow, and so
   *     does a limit of 0, as DALI demands.
   */
  public static VoTable cone(OutputStream out, DimensionElement element, long maxRows)
      throws IOException {
    List<VoColumn> columns = new ArrayList<>(VoColumn.cone(element));
    columns.addAll(VoColumn.of(element.recordType().fields()));
    VoTable table = new VoTable(out, columns, new Notices());
    table.rowsLeft = maxRows;
    table.overflow = maxRows == 0;
    return table;
  }

  /** Returns an error in the spellings of both Simple Cone Search and DALI. */
  public static String error(String detail) {
    return START
        + "<INFO name=\"Error\""
        + VOSerializer.formatAttribute("value", detail)
        + "/>\n<RESOURCE type=\"results\">\n"
        + status(detail)
        + "</RESOURCE>\n</VOTABLE>\n";
  }

  @Override
  public void write(Row row) throws IOException {
    if (rowsLeft == 0) {
      overflow = true;
      return;
    }
    rowsLeft--;
    out.write("<TR>");
    for (VoColumn column : columns) {
      out.write("<TD>");
      out.write(text(column.cell().apply(row)));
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
    endTable();
    if (overflow) {
      out.write("<INFO name=\"QUERY_STATUS\" value=\"OVERFLOW\"/>\n");
    }
    out.write("</RESOURCE>\n</VOTABLE>\n");
    out.flush();
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    out.write(status(detail));
    out.flush();
  }

  private void endTable() throws IOException {
    out.write("</TABLEDATA></DATA>\n");
    serializer.writePostDataXML(out);
  }

  private static String status(String error) {
    return "<INFO name=\"QUERY_STATUS\" value=\"ERROR\">" + text(error) + "</INFO>\n";
  }

  private static String text(@Nullable Object value) {
    if (value instanceof Double number && number.isInfinite()) {
      return number > 0 ? "+Inf" : "-Inf";
    }
    return value instanceof String text
        ? XmlEscapers.xmlContentEscaper().escape(text).replace("\r", "&#13;")
        : Objects.toString(value, "");
  }
}
