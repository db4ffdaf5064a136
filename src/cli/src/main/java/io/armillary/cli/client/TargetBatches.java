package io.armillary.cli.client;

import io.armillary.api.error.InvalidQueryException;
import io.armillary.api.query.Query;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.core.crossmatch.ColumnChoices;
import io.armillary.core.crossmatch.ListReading;
import io.armillary.core.crossmatch.ListedTarget;
import io.armillary.core.crossmatch.TargetList;
import io.armillary.core.crossmatch.TargetReader;
import io.armillary.core.crossmatch.UnclearColumns;
import io.armillary.core.table.InputColumn;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A list of targets of any length, in parts that one request can take. It is read twice: first to
 * check every row, so that a bad one stops the command before it has given any answer.
 */
public final class TargetBatches {
  /** Sends one part. */
  @FunctionalInterface
  public interface Sender {
    /** Returns whether the answer needs further parts. */
    boolean send(List<ListedTarget> batch) throws IOException;
  }

  /** How many targets go at a time when one request cannot take them all. */
  private static final int BATCH = 25_000;

  /** The most that the names and kept cells of a batch may weigh, well within a server's limits. */
  private static final long MAX_WEIGHT = 32 << 20;

  private final TextSource file;
  private final ColumnChoices choices;
  private final ListReading reading;
  private final boolean whole;

  public TargetBatches(TextSource file, ColumnChoices choices, NoticePrinter notices)
      throws IOException {
    this.file = file;
    this.choices = choices;
    long weight = 0;
    try (TargetReader reader = TargetReader.open(file, choices, notices::print)) {
      for (ListedTarget target = reader.next(); target != null; target = reader.next()) {
        weight += TargetList.weight(target);
      }
      reading = reader.reading();
    } catch (UnclearColumns | InvalidQueryException e) {
      throw new Failure(ExitCode.FAILED, NoticePrinter.inOptions(String.valueOf(e.getMessage())));
    }
    whole = reading.count() <= Query.MAX_LIST_SIZE && weight <= MAX_WEIGHT;
  }

  /** Returns whether one request takes the whole list. */
  public boolean isOneRequest() {
    return whole;
  }

  /** Returns the columns to carry into the answer. */
  public List<InputColumn> kept() {
    return reading.kept();
  }

  /** Sends the parts in order, and at least one. Progress goes to standard error. */
  public void forEach(Sender sender) throws IOException {
    try (TargetReader reader = TargetReader.open(file, choices, notice -> {})) {
      long done = 0;
      boolean wanted = true;
      for (ListedTarget next = reader.next(); wanted; ) {
        List<ListedTarget> batch = new ArrayList<>();
        for (long weight = 0;
            next != null && (whole || (batch.size() < BATCH && weight < MAX_WEIGHT / 2));
            next = reader.next()) {
          batch.add(next);
          weight += TargetList.weight(next);
        }
        wanted = sender.send(batch) && next != null;
        done += batch.size();
        if (!whole) {
          System.err.printf(Locale.ROOT, "Matched %,d of %,d targets.%n", done, reading.count());
        }
      }
    }
  }
}
