package io.armillary.core.format;

import io.armillary.api.error.InvalidQueryException;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A way to write a flat table, which has one cell for each column. Each streams in bounded memory.
 */
public enum FlatFormat {
  VOTABLE("application/x-votable+xml"),
  VOTABLE_BINARY2("application/x-votable+xml;serialization=BINARY2"),
  CSV("text/csv;charset=utf-8;header=present"),
  TSV("text/tab-separated-values;charset=utf-8"),
  FITS("application/fits"),
  ECSV("text/x-ecsv;charset=utf-8"),
  PARQUET("application/vnd.apache.parquet");

  private final String mediaType;

  FlatFormat(String mediaType) {
    this.mediaType = mediaType;
  }

  public String mediaType() {
    return mediaType;
  }

  /**
   * Starts a table. The writer neither keeps nor changes the rows that it is given.
   *
   * @throws InvalidQueryException if the format cannot hold so few or so many columns
   */
  public AnswerWriter<@Nullable Object[]> open(OutputStream out, AnswerHeading heading)
      throws IOException {
    if (heading.columns().isEmpty() && this != VOTABLE) {
      throw new InvalidQueryException("Cannot write a table with no column: name a dimension.");
    }
    return switch (this) {
      case VOTABLE, VOTABLE_BINARY2 -> new VoTable(out, heading, this == VOTABLE_BINARY2);
      case CSV -> DelimitedTable.plain(out, heading, ',');
      case TSV -> DelimitedTable.plain(out, heading, '\t');
      case FITS -> new FitsTable(out, heading);
      case ECSV -> DelimitedTable.ecsv(out, heading);
      case PARQUET -> new FlatParquet(out, heading);
    };
  }
}
