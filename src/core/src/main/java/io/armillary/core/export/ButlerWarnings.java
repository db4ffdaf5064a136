package io.armillary.core.export;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.value.Timespan;
import io.armillary.core.time.ButlerTimes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the values of a record that a Butler would refuse, or would change, on import. */
final class ButlerWarnings {
  private ButlerWarnings() {}

  /** Returns a sentence for each such value, with the record's element and key. */
  static List<String> of(DimensionRecord record) {
    List<String> warnings = new ArrayList<>(0);
    List<FieldSpec> fields = record.element().recordType().fields();
    for (int i = 0; i < fields.size(); i++) {
      String why = fault(fields.get(i), record.get(i));
      if (why != null) {
        warnings.add(record + ": " + fields.get(i).name() + " " + why + ".");
      }
    }
    return warnings;
  }

  private static @Nullable String fault(FieldSpec field, @Nullable Object value) {
    // A Butler checks a string's length in the same fields as we do.
    if ("".equals(value) && field.maxLength() < FieldSpec.MAX_STRING_LENGTH) {
      return "is an empty string, which a Butler on SQLite refuses";
    }
    if (!(value instanceof Timespan span) || span.isEmpty()) {
      return null;
    }
    if (span.end() <= ButlerTimes.FIRST || span.begin() >= ButlerTimes.LAST) {
      return (span.end() <= ButlerTimes.FIRST ? "is before 1970" : "is after 2099")
          + ", which a Butler refuses";
    }
    if (span.begin() != Timespan.NO_BEGIN && span.begin() < ButlerTimes.FIRST) {
      return "begins before 1970, which a Butler takes for no bound";
    }
    return span.end() != Timespan.NO_END && span.end() > ButlerTimes.LAST
        ? "ends after 2099, which a Butler takes for no bound"
        : null;
  }
}
