package io.armillary.tests.docs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Checks the examples of docs/concepts.md. */
class ConceptsIT {
  @Test
  void theExampleUniverseIsValid(@TempDir Path folder) throws IOException {
    String yaml =
        Pattern.compile("(?s)```yaml\n(.*?)```")
            .matcher(Files.readString(Product.root().resolve("docs/concepts.md")))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    Product.Result result =
        Product.run(
            "describe",
            "--json",
            "--universe",
            Files.writeString(folder.resolve("plates.yaml"), yaml).toString());
    assertThat(result.code()).as(result.err()).isZero();
    assertThat(new ObjectMapper().readTree(result.out()).findValuesAsText("populated_by"))
        .containsExactly("emulsion", "telescope", "plate");
  }
}
