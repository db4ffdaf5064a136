package io.armillary.cli.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.cli.console.Failure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoginTest {
  @Test
  void credentialsAreTakenOutOfTheUrl() {
    Login login =
        Login.of("jdbc:postgresql://db/x?user=me&ssl=true&password=a%26b", "other", "secret");
    assertThat(login).isEqualTo(new Login("jdbc:postgresql://db/x?ssl=true", "me", "a&b"));
    assertThat(login).hasToString("jdbc:postgresql://db/x");
  }

  @Test
  void givenCredentialsFillIn() {
    assertThat(Login.of("jdbc:postgresql://db/x", "me", "secret"))
        .isEqualTo(new Login("jdbc:postgresql://db/x", "me", "secret"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgres://me:secret@db/x",
        "jdbc:postgresql://me:secret@db/x",
        "jdbc:postgresql://db/x?password=secret%"
      })
  void badUrlIsRefusedWithoutBeingRepeated(String url) {
    assertThatThrownBy(() -> Login.of(url, null, null))
        .isInstanceOf(Failure.class)
        .hasMessageNotContaining("secret");
  }
}
