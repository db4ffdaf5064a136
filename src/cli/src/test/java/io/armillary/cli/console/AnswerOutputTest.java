package io.armillary.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

class AnswerOutputTest {
  private static final Failure CUT = Failure.cannot("go on", "the server is away");

  @TempDir Path folder;

  @Test
  void wholeAnswerIsLeftAsItIs() throws IOException {
    Path file = folder.resolve("answer");
    try (FileOutputStream target = new FileOutputStream(file.toFile())) {
      AnswerOutput.write(target, "csv", out -> out.printer().print("é,b\n1,2\n"));
    }
    assertThat(Files.readString(file)).isEqualTo("é,b\n1,2\n");
  }

  @Test
  void failedAnswerLeavesAFileAsItWasBefore() throws IOException {
    Path file = Files.writeString(folder.resolve("answer"), "earlier\n");
    failWhileAppending(file, out -> out.printer().print("a,b\n1,2\n"));
    assertThat(file).hasContent("earlier\n");
  }

  @Test
  void fileThatAnotherWriterSharesKeepsItsLinesAndEndsInAnError() throws IOException {
    Path file = folder.resolve("answer");
    failWhileAppending(
        file,
        out -> {
          out.printer().print("a,b\n");
          Files.writeString(file, "theirs\n", StandardOpenOption.APPEND);
        });
    assertThat(file)
        .content()
        .startsWith("a,b\ntheirs\n")
        .contains("ERROR: the answer is incomplete");
  }

  @Test
  void failedAnswerInAPipeEndsInRowsThatAreTooLongAndAnOpenQuote() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    Process reader = new ProcessBuilder("cat", pipe.toString()).start();
    failWhileAppending(pipe, out -> out.printer().print("a,b\n1,2\n3,4"));
    assertThat(new String(reader.getInputStream().readAllBytes(), UTF_8))
        .isEqualTo("a,b\n1,2\n3,4\n,,\n\"ERROR: the answer is incomplete,,\n");
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void fullDiskFailsAnAnswerThatWasPrinted() throws IOException {
    try (FileOutputStream full = new FileOutputStream("/dev/full")) {
      assertThatThrownBy(() -> AnswerOutput.write(full, "table", out -> out.printer().println(7)))
          .isInstanceOf(IOException.class);
    }
  }

  private static void failWhileAppending(Path file, AnswerOutput.Content start) throws IOException {
    try (FileOutputStream target = new FileOutputStream(file.toFile(), true)) {
      assertThatThrownBy(
              () ->
                  AnswerOutput.write(
                      target,
                      "csv",
                      out -> {
                        start.writeTo(out);
                        throw CUT;
                      }))
          .isSameAs(CUT);
    }
  }
}
