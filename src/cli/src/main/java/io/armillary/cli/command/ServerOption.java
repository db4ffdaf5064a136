package io.armillary.cli.command;

import io.armillary.cli.client.RegistryClient;
import io.armillary.cli.console.ExitCode;
import io.armillary.cli.console.Failure;
import io.armillary.cli.server.Server;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which server a command talks to. */
final class ServerOption {
  @Option(
      names = "--server",
      paramLabel = "URL",
      description = "Default: the server that runs in the data folder, else http://127.0.0.1:8080.")
  private @Nullable String url;

  @Mixin private DataOption data;

  private boolean foundInFolder;

  RegistryClient registry() {
    Optional<URI> local = data.folder().address();
    // A command that outlives its server must wait for it, and not turn to the default address.
    if (foundInFolder && local.isEmpty()) {
      throw new Failure(
          ExitCode.UNAVAILABLE,
          "Cannot reach the server of " + data.folder().path() + ": it is not running.");
    }
    foundInFolder = url == null && local.isPresent();
    URI address = url == null ? local.orElse(URI.create("http://127.0.0.1:8080/")) : parse(url);
    // The data folder's token is for a server on this machine, and is not sent to any other.
    boolean here =
        RegistryClient.isLoopback(address)
            || local.filter(own -> own.getAuthority().equals(address.getAuthority())).isPresent();
    Optional<String> token =
        variable(Server.TOKEN)
            .or(() -> here ? data.folder().token() : Optional.empty())
            .or(() -> variable("ARMILLARY_READ_TOKEN"));
    if (token.filter(text -> text.chars().anyMatch(Character::isISOControl)).isPresent()) {
      throw Failure.cannot("use the token", "it holds a line break or another control character");
    }
    return new RegistryClient(address, token.orElse(null));
  }

  /** Returns what the user named the server by: its address, or else its data folder. */
  String name() {
    return url == null ? data.folder().path().toString() : url;
  }

  private static Optional<String> variable(String name) {
    return Optional.ofNullable(System.getenv(name))
        .map(String::strip)
        .filter(text -> !text.isEmpty());
  }

  private static URI parse(String url) {
    Failure refusal =
        new Failure(ExitCode.USAGE, "Cannot read --server: write it as http://HOST:PORT.");
    try {
      URI uri = new URI(url.contains("://") ? url : "http://" + url);
      if (uri.getHost() == null
          || uri.getPort() > 65_535
          || uri.getUserInfo() != null
          || uri.getQuery() != null
          || !uri.getScheme().matches("https?")) {
        throw refusal;
      }
      return uri;
    } catch (URISyntaxException e) {
      throw refusal;
    }
  }
}
