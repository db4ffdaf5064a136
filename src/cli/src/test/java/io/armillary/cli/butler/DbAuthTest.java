package io.armillary.cli.butler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.cli.database.Login;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DbAuthTest {
  private static final String ENTRIES =
      """
      - {url: "mysql://*", password: other}
      - {url: "postgresql://ann@db.example:5433/main", password: 0123}
      - {url: "postgresql://*.example/ma?n", username: bob, password: two}
      - {url: "postgresql://*.example", password: three}
      """;

  @TempDir private Path home;

  @ParameterizedTest
  @CsvSource({
    "db.example:5433/main?user=ann, ann, 0123",
    "db.example:5433/main, bob, two",
    "db.example/main?user=ann, ann, three",
    "DB.example/second, , three",
    "db.example/main?password=own, , own",
    "elsewhere/main, , "
  })
  void firstEntryThatMatchesGivesThePassword(String address, String user, String password)
      throws IOException {
    Login given = Login.of("jdbc:postgresql://" + address, null, null);
    write(ENTRIES, "rw-------");

    assertThat(DbAuth.complete(given, Map.of("HOME", home.toString())))
        .isEqualTo(new Login(given.url(), user, password));
  }

  @Test
  void fileThatOthersMayReadIsIgnoredAndABadOneIsNotQuoted() throws IOException {
    Login given = Login.of("jdbc:postgresql://db.example/main", null, null);
    assertThat(
            DbAuth.complete(given, Map.of("LSST_DB_AUTH", write(ENTRIES, "rw-r-----").toString())))
        .isEqualTo(given);
    assertThat(
            DbAuth.complete(
                    given,
                    Map.of(
                        "LSST_DB_AUTH_CREDENTIALS",
                        "[{\"url\": \"postgresql://*\", \"password\": \"p\"}]"))
                .password())
        .isEqualTo("p");
    Path bad = write("- {url: 'postgresql://*', password: [secret", "rw-------");
    assertThatThrownBy(() -> DbAuth.complete(given, Map.of("LSST_DB_AUTH", bad.toString())))
        .hasMessageContaining("not a list of entries")
        .hasMessageNotContaining("secret");
  }

  private Path write(String text, String permissions) throws IOException {
    Path file =
        Files.writeString(
            Files.createDirectories(home.resolve(".lsst")).resolve("db-auth.yaml"), text);
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(permissions));
  }
}
