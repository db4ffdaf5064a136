package io.armillary.core.format;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.query.Row;
import io.armillary.core.notice.Notices;
import io.armillary.core.query.Answer;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;

/** A way to write the rows of a query. */
public enum RowFormat {
  JSON("application/json"),
  NDJSON("application/x-ndjson"),
  CSV("text/csv;charset=utf-8"),
  VOTABLE(FlatFormat.VOTABLE.mediaType()),
  /** Whole records in the Butler's schema, and any other rows as a flat table. */
  PARQUET(FlatFormat.PARQUET.mediaType()),
  FITS(FlatFormat.FITS.mediaType()),
  ECSV(FlatFormat.ECSV.mediaType()),
  /** A flat table even of whole records, since astropy cannot read the Butler's schema. */
  FLAT_PARQUET(FlatFormat.PARQUET.mediaType());

  private final String mediaType;

  RowFormat(String mediaType) {
    this.mediaType = mediaType;
  }

  public String mediaType() {
    return mediaType;
  }

  /** Returns whether a row can carry its attached records. */
  public boolean nests() {
    return this == JSON || this == NDJSON;
  }

  /** Starts an answer with some fields. Only a format that {@link #nests} can attach records. */
  public AnswerWriter<Row> open(OutputStream out, List<FieldSpec> fields, boolean withRecords)
      throws IOException {
    return open(out, fields, withRecords, new Notices());
  }

  private AnswerWriter<Row> open(
      OutputStream out, List<FieldSpec> fields, boolean withRecords, Notices notices)
      throws IOException {
    return switch (this) {
      case JSON, NDJSON -> new JsonRows(out, fields, withRecords, this == NDJSON);
      case CSV -> new CsvRows(out, fields);
      case VOTABLE -> flat(FlatFormat.VOTABLE, out, fields, notices);
      case FITS -> flat(FlatFormat.FITS, out, fields, notices);
      case ECSV -> flat(FlatFormat.ECSV, out, fields, notices);
      case PARQUET, FLAT_PARQUET -> flat(FlatFormat.PARQUET, out, fields, notices);
    };
  }

  /** Starts the answer to a query. */
  public AnswerWriter<Row> open(OutputStream out, Answer answer) throws IOException {
    return open(out, answer, new Notices());
  }

  /** Starts the answer to a query, with its notices if the format has a place for them. */
  public AnswerWriter<Row> open(OutputStream out, Answer answer, Notices notices)
      throws IOException {
    DimensionElement element = answer.element();
    return this == PARQUET
            && element != null
            && answer.fields().equals(element.recordType().fields())
        ? ParquetRows.records(out, element)
        : open(out, answer.fields(), answer.withRecords(), notices);
  }

  private static AnswerWriter<Row> flat(
      FlatFormat format, OutputStream out, List<FieldSpec> fields, Notices notices)
      throws IOException {
    return VoColumn.open(format, out, VoColumn.of(fields), notices, Long.MAX_VALUE);
  }
}
