package io.armillary.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.cli.console.Failure;
import io.armillary.cli.survey.Field;
import io.armillary.cli.survey.Records;
import io.armillary.core.export.ExportWriter;
import io.armillary.core.format.RowFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class AnswersTest {
  @ParameterizedTest
  @EnumSource(RowFormat.class)
  void answerThatTheServerAbortedIsAFailure(RowFormat format) throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    format
        .open(answer, List.of(FieldSpec.of("id", FieldType.INT)), false)
        .abort("unavailable", "Cannot go on.");
    assertThatThrownBy(() -> copy(answer.toByteArray()))
        .isInstanceOf(Failure.class)
        .hasMessage("Cannot go on. The answer is incomplete.");
  }

  @Test
  void abortAfterALongExportIsAFailure() throws IOException {
    ByteArrayOutputStream answer = new ByteArrayOutputStream();
    ExportWriter export = new ExportWriter(answer, Records.UNIVERSE);
    for (DimensionRecord patch : new Field(0, 40).skyMap("map").patches()) {
      export.write(patch);
    }
    export.abort("unavailable", "Cannot go on.");
    assertThatThrownBy(() -> copy(answer.toByteArray())).hasMessageStartingWith("Cannot go on.");
  }

  @Test
  void wholeAnswerIsCopiedEvenIfItsTextLooksLikeAnError() throws IOException {
    byte[] answer = "name\r\n\"ERROR conflict: a, b\"\r\n".repeat(9000).getBytes(UTF_8);
    assertThat(copy(answer)).isEqualTo(answer);
  }

  private static byte[] copy(byte[] answer) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Answers.copy(new ByteArrayInputStream(answer), out);
    return out.toByteArray();
  }
}
