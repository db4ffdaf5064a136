package io.armillary.core.export;

import static java.util.Objects.requireNonNull;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.core.format.AnswerWriter;
import io.armillary.core.format.FailureMarks;
import io.armillary.core.format.ParquetRows;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes records as a zip archive with a Parquet file for each element. Give them grouped by
 * element.
 */
public final class ParquetArchive implements AnswerWriter<DimensionRecord> {
  private final OutputStream out;
  private final ZipOutputStream zip;
  private @Nullable DimensionElement element;
  private @Nullable ParquetRows file;

  public ParquetArchive(OutputStream stream) {
    out = new BufferedOutputStream(stream, 1 << 16);
    zip = new ZipOutputStream(out);
    zip.setLevel(Deflater.NO_COMPRESSION);
  }

  @Override
  public void write(DimensionRecord record) throws IOException {
    if (!record.element().equals(element)) {
      endFile();
      element = record.element();
      zip.putNextEntry(new ZipEntry(element + ".parquet"));
      file = ParquetRows.records(zip, element);
    }
    requireNonNull(file).writeCells(record::get);
  }

  /** An archive has no place for filler. */
  @Override
  public void keepAlive() throws IOException {
    out.flush();
  }

  @Override
  public void finish() throws IOException {
    endFile();
    zip.finish();
    out.flush();
  }

  /** An archive with no directory at its end cannot be opened. */
  @Override
  public void abort(String code, String detail) throws IOException {
    if (file != null) {
      file.abort(code, detail);
    }
    out.write(FailureMarks.binary(code, detail));
    out.flush();
  }

  private void endFile() throws IOException {
    if (file != null) {
      file.finish();
    }
  }
}
