package io.armillary.tests.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.cli.database.EmbeddedPostgres;
import io.armillary.cli.database.Login;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class EmbeddedDatabaseIT {
  private static final Path DATA = Product.temporaryFolder().resolve("data");
  private static final List<String> LOG = new CopyOnWriteArrayList<>();
  private static EmbeddedPostgres database;

  @BeforeAll
  static void start() {
    database = EmbeddedPostgres.start(Product.installation(), DATA, LOG::add);
  }

  @AfterAll
  static void stop() {
    database.close();
  }

  @Test
  void commitsAreDurableAndOnlyLoopbackIsOpen() throws SQLException {
    assertThat(
            value(
                database.login(),
                "SELECT string_agg(name || '=' || setting, ' ' ORDER BY name) FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit', 'listen_addresses', 'unix_socket_directories')"))
        .isEqualTo(
            "fsync=on listen_addresses=127.0.0.1 synchronous_commit=on unix_socket_directories=");
  }

  @Test
  void wrongPasswordIsRefused() {
    assertThatThrownBy(new Login(database.login().url(), database.login().user(), "wrong")::connect)
        .hasMessageContaining("password authentication failed");
  }

  @Test
  void killedDatabaseComesBackWithItsCommits() throws Exception {
    value(database.login(), "CREATE TABLE kept AS SELECT 42 AS x");
    Processes.killWithChildren(Processes.database(DATA));
    Product.await("the database is back", () -> !LOG.isEmpty());
    assertThat(LOG).containsExactly("The database had stopped, and is running again.");
    assertThat(value(database.login(), "SELECT x FROM kept")).isEqualTo("42");
  }

  @Test
  void databaseOfAnotherMajorVersionIsRefused() throws IOException {
    Path data = Product.temporaryFolder();
    Files.writeString(
        Files.createDirectory(data.resolve("database")).resolve("PG_VERSION"), "99\n");
    assertThatThrownBy(() -> EmbeddedPostgres.start(Product.installation(), data, LOG::add))
        .hasMessageContaining("PostgreSQL 99 wrote it");
  }

  @Test
  void backupTakenDuringWritesRestoresWholeTransactions() throws Exception {
    String insert = "INSERT INTO batches SELECT generate_series(1, 1000)";
    value(database.login(), "CREATE TABLE batches (n int); CREATE INDEX ON batches (n); " + insert);
    Path file = Product.temporaryFolder().resolve("backup.zip");
    CompletableFuture<Product.Result> backup =
        CompletableFuture.supplyAsync(
            () -> Product.run("backup", file.toString(), "--data", DATA.toString()));
    while (!backup.isDone()) {
      value(database.login(), insert);
    }
    assertThat(backup.get().err()).isEmpty();

    Path restored = Product.temporaryFolder();
    assertThat(Product.run("restore", file.toString(), "--data", restored.toString()).err())
        .isEmpty();
    try (EmbeddedPostgres copy =
        EmbeddedPostgres.start(Product.installation(), restored, LOG::add)) {
      assertThat(
              value(
                  copy.login(),
                  "SELECT count(*) > 0 AND count(*) = 1000 * (SELECT count(*) FROM batches WHERE n = 7) FROM batches"))
          .isEqualTo("t");
    }
    assertThat(Product.run("restore", file.toString(), "--data", restored.toString()).err())
        .contains("holds a database already");

    try (FileChannel cut = FileChannel.open(file, StandardOpenOption.WRITE)) {
      cut.truncate(cut.size() / 2);
    }
    Path empty = Product.temporaryFolder();
    assertThat(Product.run("restore", file.toString(), "--data", empty.toString()).code())
        .isEqualTo(1);
    assertThat(empty).isDirectoryNotContaining("glob:**/database*");
  }

  private static String value(Login login, String sql) throws SQLException {
    try (Connection connection = login.connect();
        Statement statement = connection.createStatement()) {
      return statement.execute(sql) && statement.getResultSet().next()
          ? statement.getResultSet().getString(1)
          : "";
    }
  }
}
