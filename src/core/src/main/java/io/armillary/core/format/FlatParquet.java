package io.armillary.core.format;

import com.google.common.base.Strings;
import com.google.common.io.CountingOutputStream;
import io.armillary.core.parquet.ParquetColumn;
import io.armillary.core.parquet.ParquetKind;
import io.armillary.core.parquet.ParquetOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A flat table as Parquet, described in the ways of Arrow, of astropy and of VOParquet. */
final class FlatParquet extends FlatWriter {
  /** What astropy makes of a null string. */
  private static final String ASTROPY_NULL = "None";

  private final CountingOutputStream out;
  private final List<AnswerColumn> columns;
  private final ParquetOutput output;
  private final int[] longest;

  FlatParquet(OutputStream stream, AnswerHeading heading) throws IOException {
    super(heading);
    out = new CountingOutputStream(stream);
    columns = AnswerColumn.distinct(heading.columns(), name -> name);
    longest = new int[columns.size()];
    ParquetOutput.begin(out);
    output =
        new ParquetOutput(
            out,
            columns.stream()
                .map(
                    column ->
                        new ParquetColumn(
                            column.name(), kind(column.type()), true, false, notes(column)))
                .toList());
  }

  /** Returns what an Arrow field says of a column, under the keys that the Butler uses. */
  static Map<String, String> notes(AnswerColumn column) {
    Map<String, String> notes = new LinkedHashMap<>();
    notes.put("description", column.description());
    notes.put("unit", Strings.nullToEmpty(column.unit()));
    notes.put("ucd", Strings.nullToEmpty(column.ucd()));
    notes.values().removeIf(String::isEmpty);
    return notes;
  }

  @Override
  void writeCells(@Nullable Object[] cells) throws IOException {
    for (int i = 0; i < cells.length; i++) {
      if (columns.get(i).type().isText()) {
        String text = Objects.toString(cells[i], ASTROPY_NULL);
        longest[i] = Math.max(longest[i], text.codePointCount(0, text.length()));
      }
    }
    output.write(cells);
  }

  /** A reader finds each row group by its offset, and ignores what lies between them. */
  @Override
  public void keepAlive() throws IOException {
    out.write(0);
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    Map<String, String> metadata = new LinkedHashMap<>();
    metadata.put(
        "table_meta_yaml",
        String.join("\n", AstropyYaml.lines(columns, infos(), heading.notices())));
    for (int i = 0; i < longest.length; i++) {
      if (columns.get(i).type().isText()) {
        metadata.put(
            "table::len::" + columns.get(i).name(), String.valueOf(Math.max(1, longest[i])));
      }
    }
    metadata.put("IVOA.VOTable-Parquet.version", "1.0");
    metadata.put(
        "IVOA.VOTable-Parquet.content", VoTable.description(columns, infos(), heading.notices()));
    output.finish(metadata);
    out.flush();
  }

  /** A file with no footer cannot be read. */
  @Override
  public void abort(String code, String detail) throws IOException {
    out.write(FailureMarks.binary(code, detail));
    out.flush();
  }

  private static ParquetKind kind(VoDatatype type) {
    return type.isText() ? ParquetKind.STRING : ParquetKind.valueOf(type.name());
  }
}
