package io.armillary.store.sql;

import static org.assertj.core.api.Assertions.assertThat;

import io.armillary.api.error.UnavailableException;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqlFailureTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "Error in allocating a connection. Cause: Exception while destroying physical connection.",
        "Error in allocating a connection. Cause: java.lang.RuntimeException: Got exception during XAResource.start:"
      })
  void connectionThatBrokeInThePoolIsAnUnavailableDatabase(String poolsMessage) {
    assertThat(new SqlFailure(new SQLException(poolsMessage)).translated())
        .isInstanceOf(UnavailableException.class)
        .hasMessage("Cannot reach the database: the connection was lost.");
  }
}
