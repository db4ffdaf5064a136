package io.armillary.bench.survey;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.universe.UniverseFile;
import java.io.IOException;
import java.io.OutputStream;

/** The standard universe, of which the simulated records are. */
public final class StandardRecords {
  static final DimensionUniverse UNIVERSE = UniverseFile.parse(UniverseFile.standardText());

  private StandardRecords() {}

  /** Writes records that come grouped by element, parents first, as a Butler export. */
  public static void export(Iterable<DimensionRecord> records, OutputStream out)
      throws IOException {
    ExportWriter export = new ExportWriter(out, UNIVERSE);
    for (DimensionRecord record : records) {
      export.write(record);
    }
    export.finish();
  }
}
