package io.armillary.ejb.registry;

import io.armillary.store.config.StoreSettings;
import io.armillary.store.sql.Connector;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Optional;
import org.eclipse.microprofile.config.Config;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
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
    return Connector.connect(
        url(settings)
            .orElseThrow(
                () -> new SQLException("neither armillary.db.url nor armillary.datasource is set")),
        settings);
  }
}
