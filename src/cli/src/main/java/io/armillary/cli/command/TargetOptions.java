package io.armillary.cli.command;

import io.armillary.cli.client.NoticePrinter;
import io.armillary.cli.client.TargetBatches;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.core.crossmatch.ColumnChoices;
import io.armillary.core.crossmatch.ColumnRole;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that give a query a list of targets. */
final class TargetOptions {
  @Option(
      names = "--positions",
      paramLabel = "FILE",
      description =
          "Cross-match a table of targets, of any length: CSV, text, ECSV, FITS, VOTable, Parquet, xlsx and more.")
  private @Nullable String file;

  @Option(
      names = "--radius",
      paramLabel = "DEGREES",
      description = "The radius of positions that have none. Default: 0.")
  private double radius;

  @Option(
      names = "--ra-column",
      paramLabel = "NAME",
      description = "The list's column of right ascension.")
  private @Nullable String raColumn;

  @Option(names = "--dec-column", paramLabel = "NAME", description = "Its column of declination.")
  private @Nullable String decColumn;

  @Option(
      names = "--name-column",
      paramLabel = "NAME",
      description = "Its column of names, or none.")
  private @Nullable String nameColumn;

  @Option(
      names = "--radius-column",
      paramLabel = "NAME",
      description = "Its column of radii, or none.")
  private @Nullable String radiusColumn;

  @Option(
      names = "--time-column",
      paramLabel = "NAME",
      description = "Its column of times, or none.")
  private @Nullable String timeColumn;

  @Option(
      names = "--keep",
      split = ",",
      paramLabel = "NAME",
      description = "Its columns to carry into the answer.")
  private List<String> keep = new ArrayList<>();

  @Option(
      names = "--unmatched",
      description = "Add a row with no keys for each target that nothing covers.")
  private boolean unmatched;

  boolean unmatched() {
    return unmatched;
  }

  /** Reads and checks the list, if there is one. */
  Optional<TargetBatches> read(NoticePrinter notices) throws IOException {
    Map<ColumnRole, String> named = new EnumMap<>(ColumnRole.class);
    for (ColumnRole role : ColumnRole.values()) {
      String name =
          switch (role) {
            case RA -> raColumn;
            case DEC -> decColumn;
            case NAME -> nameColumn;
            case RADIUS -> radiusColumn;
            case TIME -> timeColumn;
          };
      if (name != null) {
        named.put(role, name);
      }
    }
    if (file != null) {
      return Optional.of(
          new TargetBatches(
              InputFiles.table(file), new ColumnChoices(named, keep, radius), notices));
    }
    String stray =
        radius != 0
            ? "--radius"
            : unmatched
                ? "--unmatched"
                : !keep.isEmpty()
                    ? "--keep"
                    : named.keySet().stream()
                        .map(role -> "--" + role + "-column")
                        .findFirst()
                        .orElse(null);
    if (stray != null) {
      throw new Failure(ExitCode.USAGE, "Cannot use " + stray + " without --positions.");
    }
    return Optional.empty();
  }
}
