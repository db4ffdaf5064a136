package io.armillary.core.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.ByteSource;
import io.armillary.core.text.TextSource;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;
import uk.ac.starlink.ecsv.EcsvTableWriter;
import uk.ac.starlink.fits.ColFitsTableWriter;
import uk.ac.starlink.fits.FitsTableWriter;
import uk.ac.starlink.fits.VariableFitsTableWriter;
import uk.ac.starlink.table.ColumnInfo;
import uk.ac.starlink.table.RowListStarTable;
import uk.ac.starlink.table.StarTable;
import uk.ac.starlink.table.StarTableWriter;
import uk.ac.starlink.table.formats.AsciiTableWriter;
import uk.ac.starlink.table.formats.CsvTableWriter;
import uk.ac.starlink.table.formats.IpacTableWriter;
import uk.ac.starlink.table.formats.TextTableWriter;
import uk.ac.starlink.votable.DataFormat;
import uk.ac.starlink.votable.VOTableWriter;

/** Files for tests, as STIL writes them. */
public final class SampleTables {
  /** An identifier that a double cannot hold. */
  public static final long BIG_ID = (1L << 62) + 1;

  private SampleTables() {}

  /**
   * Returns two stars in a format, with their positions in radians under names that say nothing.
   */
  public static byte[] stars(String format) throws IOException {
    RowListStarTable table =
        new RowListStarTable(
            new ColumnInfo[] {
              column("key", Long.class, null, "meta.id;meta.main"),
              column("x", Double.class, "rad", "pos.eq.ra;meta.main"),
              column("y", Double.class, "rad", "pos.eq.dec;meta.main"),
              column("mag", Float.class, "mag", null),
              column("note", String.class, null, null)
            });
    table.addRow(new Object[] {BIG_ID, Math.PI / 2, -Math.PI / 6, 19.3f, "red giant"});
    table.addRow(new Object[] {7L, 0.5, 0.25, Float.NaN, "x"});
    return write(table, format);
  }

  public static byte[] write(StarTable table, String format) throws IOException {
    StarTableWriter writer =
        switch (format) {
          case "tabledata" -> new VOTableWriter(DataFormat.TABLEDATA, true);
          case "binary" -> new VOTableWriter(DataFormat.BINARY, true);
          case "binary2" -> new VOTableWriter(DataFormat.BINARY2, true);
          case "inline fits" -> new VOTableWriter(DataFormat.FITS, true);
          case "fits" -> new FitsTableWriter();
          case "variable fits" -> new VariableFitsTableWriter();
          case "colfits" -> new ColFitsTableWriter();
          case "ecsv" -> EcsvTableWriter.SPACE_WRITER;
          case "ipac" -> new IpacTableWriter();
          case "ascii" -> new AsciiTableWriter();
          case "text" -> new TextTableWriter();
          default -> new CsvTableWriter();
        };
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writer.writeStarTable(table, out);
    return out.toByteArray();
  }

  /** Returns a zip of texts, given as name and content. */
  public static byte[] zip(String... namesAndContents) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (int i = 0; i < namesAndContents.length; i += 2) {
        out.putNextEntry(new ZipEntry(namesAndContents[i]));
        out.write(namesAndContents[i + 1].getBytes(UTF_8));
      }
    }
    return bytes.toByteArray();
  }

  public static TextSource source(byte[] bytes) {
    return new TextSource(ByteSource.wrap(bytes), null);
  }

  private static ColumnInfo column(
      String name, Class<?> type, @Nullable String unit, @Nullable String ucd) {
    ColumnInfo info = new ColumnInfo(name, type, null);
    info.setUnitString(unit);
    info.setUCD(ucd);
    return info;
  }
}
