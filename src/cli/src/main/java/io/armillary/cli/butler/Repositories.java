package io.armillary.cli.butler;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import io.armillary.cli.console.Failure;
import io.armillary.cli.database.Login;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.core.text.YamlStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds a Butler's registry from a URL, a file or a repository's folder. */
public final class Repositories {
  private static final String CONFIG = "butler.yaml";
  private static final String ROOT = "<butlerRoot>";
  private static final byte[] SQLITE_MAGIC = "SQLite format 3\0".getBytes(UTF_8);

  private Repositories() {}

  /**
   * Returns the registry that a database URL, a SQLite file, a repository's folder or its
   * butler.yaml stands for; nothing for any other file.
   *
   * @param schema overrides the repository's own
   */
  public static Optional<ButlerSource> find(String name, @Nullable String schema)
      throws IOException {
    if (name.matches("(jdbc:\\w+:|postgres(ql)?(\\+\\w+)?://|sqlite://).*")) {
      return Optional.of(ofUrl(name, schema, Path.of("")));
    }
    Path path = Path.of(name);
    if (Files.isDirectory(path)) {
      Path config = path.resolve(CONFIG);
      return Files.exists(config) ? Optional.of(ofConfig(config, schema)) : Optional.empty();
    }
    if (path.endsWith(CONFIG)) {
      return Optional.of(ofConfig(path, schema));
    }
    if (!Files.isRegularFile(path)) {
      return Optional.empty();
    }
    try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
      return isSqlite(in) ? Optional.of(new ButlerSource.Sqlite(path)) : Optional.empty();
    }
  }

  /** Looks at the start of a stream that supports marks, without consuming it. */
  public static boolean isSqlite(InputStream in) throws IOException {
    in.mark(SQLITE_MAGIC.length);
    byte[] head = in.readNBytes(SQLITE_MAGIC.length);
    in.reset();
    return Arrays.equals(head, SQLITE_MAGIC);
  }

  private static ButlerSource ofConfig(Path file, @Nullable String schema) throws IOException {
    try (Reader in = TextSource.of(file).open()) {
      ParsedValue registry = new ParsedValue("", new YamlStream(in).read()).get("registry");
      if (registry.isAbsent()) {
        throw new IllegalArgumentException("it has no registry section");
      }
      String url = registry.get("db").string("sqlite:///" + ROOT + "/gen3.sqlite3");
      return ofUrl(
          url,
          schema == null ? registry.get("namespace").optionalString() : schema,
          requireNonNull(file.toAbsolutePath().getParent()));
    } catch (IllegalArgumentException e) {
      throw Failure.cannot("read " + file, e);
    }
  }

  private static ButlerSource ofUrl(String url, @Nullable String schema, Path root)
      throws IOException {
    if (url.matches("(sqlite:///|jdbc:sqlite:).*")) {
      Path file = root.resolve(url.replaceFirst("sqlite:///|jdbc:sqlite:", "").replace(ROOT, "."));
      if (!Files.isRegularFile(file)) {
        throw Failure.cannot("read " + file.normalize(), "there is no such file");
      }
      return new ButlerSource.Sqlite(file.normalize());
    }
    String user = System.getenv("PGUSER");
    String password = System.getenv("PGPASSWORD");
    if (url.startsWith("jdbc:")) {
      return new ButlerSource.Postgres(
          DbAuth.complete(Login.of(url, user, password), System.getenv()), schema);
    }
    try {
      URI uri = new URI(url);
      if (uri.getRawAuthority() == null
          || !String.valueOf(uri.getScheme()).startsWith("postgres")) {
        throw new URISyntaxException(url, "not PostgreSQL");
      }
      int at = uri.getRawAuthority().lastIndexOf('@');
      if (at >= 0) {
        List<String> login =
            Splitter.on(':')
                .limit(2)
                .splitToList(uri.getAuthority().substring(0, uri.getAuthority().lastIndexOf('@')));
        user = login.get(0);
        password = login.size() > 1 ? login.get(1) : password;
      }
      String jdbc =
          "jdbc:postgresql://"
              + uri.getRawAuthority().substring(at + 1)
              + uri.getRawPath()
              + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
      return new ButlerSource.Postgres(
          DbAuth.complete(Login.of(jdbc, user, password), System.getenv()), schema);
    } catch (URISyntaxException e) {
      // The URL itself may hold a password.
      throw Failure.cannot(
          "read the registry's address",
          "it is neither sqlite:///FILE nor postgresql://HOST/DATABASE");
    }
  }
}
