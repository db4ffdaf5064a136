package io.armillary.bench.survey;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.RecordType;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.universe.UniverseFile;
import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/** Makes records of the standard universe. */
public final class StandardRecords {
  private static final DimensionUniverse UNIVERSE = UniverseFile.parse(UniverseFile.standardText());

  private StandardRecords() {}

  /** Makes a record from the name and then the value of each field. */
  static DimensionRecord of(String element, Object... namesAndValues) {
    RecordType type = UNIVERSE.element(element).recordType();
    @Nullable Object[] values = new Object[type.fields().size()];
    for (int i = 0; i < namesAndValues.length; i += 2) {
      values[type.indexOf((String) namesAndValues[i])] = namesAndValues[i + 1];
    }
    return type.ofValues(values);
  }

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
