package io.armillary.core.format;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.core.spill.RowFile;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A flat table as FITS. Its header counts the rows and their widths, so they wait on disk until all
 * have come.
 */
final class FitsTable extends FlatWriter {
  private static final int MAX_COLUMNS = 999;

  /** Leaves room for the number that tells equal names apart. */
  private static final int MAX_NAME = FitsOutput.MAX_TEXT - 4;

  /** How much of a line of YAML astropy has in each comment. */
  private static final int COMMENT = 70;

  private final FitsOutput fits;
  private final List<AnswerColumn> named;
  private final List<FitsColumn> columns;
  private final RowFile waiting;
  private long rows;

  FitsTable(OutputStream out, AnswerHeading heading) throws IOException {
    super(heading);
    if (heading.columns().size() > MAX_COLUMNS) {
      throw new InvalidQueryException(
          "Cannot write "
              + heading.columns().size()
              + " columns as FITS: the most is "
              + MAX_COLUMNS
              + ".");
    }
    fits = new FitsOutput(out);
    named =
        AnswerColumn.distinct(
            heading.columns(),
            name -> name.isBlank() ? "_" : FitsOutput.fit(name, MAX_NAME).strip());
    columns = named.stream().map(FitsColumn::new).toList();
    waiting = new RowFile();
  }

  @Override
  void writeCells(@Nullable Object[] cells) throws IOException {
    for (int i = 0; i < cells.length; i++) {
      columns.get(i).measure(cells[i]);
    }
    waiting.add(cells);
    rows++;
  }

  @Override
  public void keepAlive() throws IOException {
    fits.keepAlive();
  }

  @Override
  public void finish() throws IOException {
    try (RowFile held = waiting) {
      long heapBytes = columns.stream().mapToLong(FitsColumn::heapBytes).sum();
      DataOutputStream data =
          fits.begin(
              columns.size(),
              columns.stream().mapToLong(FitsColumn::width).sum(),
              rows,
              heapBytes,
              cards());
      writeRows(held.rows(), data);
      if (heapBytes > 0) {
        writeHeap(held.rows(), data);
      }
      fits.end(data);
    }
  }

  @Override
  public void abort(String code, String detail) throws IOException {
    discard();
    fits.abort(code, detail);
  }

  @Override
  public void discard() throws IOException {
    waiting.close();
  }

  private List<String> cards() {
    List<String> cards = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      columns.get(i).describe(i + 1, cards);
    }
    cards.add("COMMENT --BEGIN-ASTROPY-SERIALIZED-COLUMNS--");
    for (String line : AstropyYaml.lines(named, infos(), heading.notices())) {
      for (int at = 0; at < line.length(); at += COMMENT) {
        cards.add(
            "COMMENT "
                + (at + COMMENT < line.length()
                    ? line.substring(at, at + COMMENT) + "\\"
                    : line.substring(at)));
      }
    }
    cards.add("COMMENT --END-ASTROPY-SERIALIZED-COLUMNS--");
    return cards;
  }

  private void writeRows(Iterator<@Nullable Object[]> all, DataOutputStream data)
      throws IOException {
    long heapOffset = 0;
    while (all.hasNext()) {
      @Nullable Object[] cells = all.next();
      for (int i = 0; i < cells.length; i++) {
        columns.get(i).write(cells[i], heapOffset, data);
        if (cells[i] instanceof double[] numbers && columns.get(i).isInHeap()) {
          heapOffset += (long) Double.BYTES * numbers.length;
        }
      }
    }
  }

  private void writeHeap(Iterator<@Nullable Object[]> all, DataOutputStream data)
      throws IOException {
    while (all.hasNext()) {
      @Nullable Object[] cells = all.next();
      for (int i = 0; i < cells.length; i++) {
        if (cells[i] instanceof double[] numbers && columns.get(i).isInHeap()) {
          FitsColumn.writeAll(numbers, data);
        }
      }
    }
  }
}
