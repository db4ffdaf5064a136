package io.armillary.cli.server;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.armillary.cli.database.Login;
import io.armillary.cli.host.DataFolder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a server is started with.
 *
 * @param database null for the embedded one
 * @param postgres the installed PostgreSQL for the embedded one, if the user gave any
 * @param universe the text of a universe file, or null for the stored one
 * @param tapMapping the text of a mapping to ObsCore and ObsLocTAP, if there is one
 * @param settings the environment variables that configure the WAR
 * @param modules further WARs to deploy
 */
public record ServerOptions(
    DataFolder data,
    String host,
    int port,
    @Nullable Login database,
    @Nullable Path postgres,
    @Nullable String universe,
    @Nullable String tapMapping,
    Map<String, String> settings,
    List<Path> modules,
    List<String> javaOptions) {
  /** Returns the options for the server's Java that the environment gives. */
  public static List<String> javaOptionsOfEnvironment() {
    return Splitter.on(CharMatcher.whitespace())
        .omitEmptyStrings()
        .splitToList(System.getenv().getOrDefault("JAVA_OPTS", ""));
  }
}
