package io.armillary.cli.butler;

import com.google.common.base.Strings;
import io.armillary.cli.console.Failure;
import io.armillary.cli.database.Login;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.core.text.YamlStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.postgresql.Driver;
import org.postgresql.PGProperty;

/**
 * The passwords that a Butler's user keeps: a list of patterns of addresses, of which the first
 * match wins.
 */
final class DbAuth {
  private static final Pattern ADDRESS =
      Pattern.compile(
          "postgresql://(?:(?<user>[^@/]*)@)?(?<host>\\[[\\p{XDigit}:]+]|[^:/]+)(?::(?<port>\\d+))?(?:/(?<database>.*))?");

  private DbAuth() {}

  /** Returns a login with the password that the list has for it, unless it has one already. */
  static Login complete(Login login, Map<String, String> environment) throws IOException {
    Properties address = login.password() == null ? Driver.parseURL(login.url(), null) : null;
    if (address == null) {
      return login;
    }
    String inline = environment.getOrDefault("LSST_DB_AUTH_CREDENTIALS", "");
    String home = environment.getOrDefault("HOME", System.getProperty("user.home"));
    Path file =
        Path.of(
            environment
                .getOrDefault("LSST_DB_AUTH", "~/.lsst/db-auth.yaml")
                .replaceFirst("^~(?=/)", Matcher.quoteReplacement(home)));
    String text = inline.isEmpty() ? read(file) : inline;
    try {
      for (ParsedValue entry :
          new ParsedValue("", text.isBlank() ? null : new YamlStream(new StringReader(text)).read())
              .items()) {
        String user = entry.get("username").optionalString();
        if (matches(entry.get("url").string(), address, login.user())
            && (user == null || login.user() == null || user.equals(login.user()))) {
          return new Login(
              login.url(), user == null ? login.user() : user, entry.get("password").string());
        }
      }
      return login;
    } catch (IllegalArgumentException e) {
      // The parser's message may quote a password.
      throw Failure.cannot(
          "read " + (inline.isEmpty() ? file : "LSST_DB_AUTH_CREDENTIALS"),
          "it is not a list of entries that each have a url and a password");
    }
  }

  private static String read(Path file) throws IOException {
    if (!Files.isRegularFile(file)) {
      return "";
    }
    if (!PosixFilePermissions.toString(Files.getPosixFilePermissions(file)).endsWith("------")) {
      System.err.println(
          "Ignoring " + file + ", as a Butler would: others may use it. Run chmod 600 on it.");
      return "";
    }
    return TextSource.of(file).read();
  }

  private static boolean matches(String pattern, Properties address, @Nullable String user) {
    Matcher parts = ADDRESS.matcher(pattern);
    if (!parts.matches()) {
      return false;
    }
    String host = String.valueOf(PGProperty.PG_HOST.getOrDefault(address)).toLowerCase(Locale.ROOT);
    String hosts = parts.group("host").toLowerCase(Locale.ROOT);
    return (parts.group("user") == null || parts.group("user").equals(user))
        && (hosts.equals(host) || (!hosts.contains(":") && fits(host, hosts)))
        && (parts.group("port") == null
            || parts.group("port").equals(PGProperty.PG_PORT.getOrDefault(address)))
        && (Strings.isNullOrEmpty(parts.group("database"))
            || fits(
                String.valueOf(PGProperty.PG_DBNAME.getOrDefault(address)),
                parts.group("database")));
  }

  private static boolean fits(String name, String glob) {
    return FileSystems.getDefault().getPathMatcher("glob:" + glob).matches(Path.of(name));
  }
}
