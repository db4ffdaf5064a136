package io.armillary.cli.client;

import com.google.common.collect.Lists;
import com.google.common.primitives.Doubles;
import io.armillary.cli.console.AnswerOutput;
import io.armillary.cli.console.TextTable;
import io.armillary.core.table.InputColumn;
import io.armillary.core.table.InputRow;
import io.armillary.core.table.InputTable;
import io.armillary.core.table.InputTables;
import io.armillary.core.text.TextSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Shows a VOTable as a table for a terminal. */
public final class VoTablePrinter {
  private static final int BLOCK = 1000;

  private VoTablePrinter() {}

  /** Prints an answer once all of it has come, and returns how many rows it has. */
  public static long print(InputStream answer, AnswerOutput output) throws IOException {
    Path file = Files.createTempFile("armillary-answer", null);
    file.toFile().deleteOnExit();
    try (OutputStream out = Files.newOutputStream(file)) {
      StreamedAnswer.copy(answer, out);
    }
    try (InputTable table = InputTables.openTyped(TextSource.of(file))) {
      List<String> header = Lists.transform(table.columns(), InputColumn::name);
      long rows = 0;
      for (InputRow row = table.next(); row != null; ) {
        output.printer().print(rows == 0 ? "" : "\n");
        TextTable block = new TextTable(header);
        for (; row != null && block.size() < BLOCK; row = table.next(), rows++) {
          block.add(row.cells().stream().map(VoTablePrinter::cell).toList());
        }
        block.print(output.printer());
        output.checkWritten();
      }
      return rows;
    }
  }

  private static String cell(@Nullable Object value) {
    return value instanceof double[] numbers
        ? Doubles.join(" ", numbers)
        : Objects.toString(value, "");
  }
}
