package io.armillary.ejb.registry;

import static java.util.Objects.requireNonNull;

import io.armillary.store.config.StoreSettings;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Properties;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGProperty;
import org.postgresql.ds.PGSimpleDataSource;

/** Opens the connections of the server's pool, to the database that the settings name. */
public class ConfiguredDataSource extends PGSimpleDataSource {
  private static final long serialVersionUID = 1L;

  /** Opens the connections for queries: to the replica, if there is one. */
  public static class ForReads extends ConfiguredDataSource {
    private static final long serialVersionUID = 1L;

    @Override
    Optional<String> url(StoreSettings settings) {
      return settings.replicaUrl().or(settings::url);
    }
  }

  /** Returns the settings, from MicroProfile Config. */
  static StoreSettings settings() {
    Config config = ConfigProvider.getConfig(ConfiguredDataSource.class.getClassLoader());
    // Raw values, since a password or a path may hold what looks like an expression.
    return new StoreSettings(name -> config.getConfigValue(name).getRawValue());
  }

  Optional<String> url(StoreSettings settings) {
    return settings.url();
  }

  @Override
  public Connection getConnection(@Nullable String ignoredUser, @Nullable String ignoredPassword)
      throws SQLException {
    StoreSettings settings = settings();
    Properties properties = new Properties();
    settings.user().ifPresent(user -> PGProperty.USER.set(properties, user));
    settings.password().ifPresent(password -> PGProperty.PASSWORD.set(properties, password));
    PGProperty.APPLICATION_NAME.set(properties, "armillary");
    PGProperty.TCP_KEEP_ALIVE.set(properties, true);
    PGProperty.LOGIN_TIMEOUT.set(properties, 15);
    PGProperty.DISABLE_COLUMN_SANITISER.set(properties, true);
    // Results are binary from a statement's first use.
    PGProperty.PREPARE_THRESHOLD.set(properties, -1);
    // Compiling costs more than our queries take, and the best plan depends on the part of the sky.
    PGProperty.OPTIONS.set(properties, "-c jit=off -c plan_cache_mode=force_custom_plan");
    String url =
        url(settings)
            .orElseThrow(
                () -> new SQLException("neither armillary.db.url nor armillary.datasource is set"));
    // The driver's own complaint would quote the URL, and so perhaps a password.
    if (org.postgresql.Driver.parseURL(url, properties) == null) {
      throw new SQLException("its URL is not of the form jdbc:postgresql://HOST:PORT/DATABASE");
    }
    return requireNonNull(new org.postgresql.Driver().connect(url, properties));
  }
}
