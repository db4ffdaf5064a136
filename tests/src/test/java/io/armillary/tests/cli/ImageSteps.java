package io.armillary.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.sun.security.auth.module.UnixSystem;
import io.armillary.tests.process.Product;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Follows a Dockerfile with no engine. Each stage is a folder, in which its absolute paths lie, and
 * this machine's programs stand in for the base image's. An instruction that it does not know
 * fails.
 */
final class ImageSteps {
  private static final boolean ROOT = new UnixSystem().getUid() == 0;

  /** The home folder is left alone, since useradd puts its prefix before that. */
  private static final Pattern ABSOLUTE = Pattern.compile("(?<=[ =])(?<!--home-dir )/");

  private final Path context;
  private final List<String> ignored;
  private final Map<String, Path> stages = new HashMap<>();
  private final Map<String, String> settings = new HashMap<>();
  private Path root;

  /** Builds the image. */
  ImageSteps(Path context, Path dockerfile) throws IOException {
    this.context = context;
    this.ignored = Files.readAllLines(Path.of(dockerfile + ".dockerignore"));
    for (String line : Files.readString(dockerfile).replace("\\\n", "").lines().toList()) {
      if (!line.isBlank() && !line.startsWith("#")) {
        List<String> words = Splitter.on(' ').limit(2).splitToList(line);
        follow(words.get(0), words.get(1));
      }
    }
  }

  /** Returns the argument of the last instruction of some kind. */
  String setting(String instruction) {
    assertThat(settings).containsKey(instruction);
    return settings.get(instruction);
  }

  /** Returns the words of a command that is written as a JSON array. */
  List<String> words(String instruction) throws IOException {
    String text = setting(instruction);
    return List.of(new ObjectMapper().readValue(text.substring(text.indexOf('[')), String[].class));
  }

  Path inImage(String path) {
    return Path.of(root + path);
  }

  /** Returns a command as a container runs it: as its user, in its folder, with little else set. */
  ProcessBuilder command(Map<String, String> environment, List<String> words) throws IOException {
    List<String> all = new ArrayList<>();
    if (ROOT) {
      String user = setting("USER");
      all.addAll(List.of("setpriv", "--reuid=" + user, "--regid=" + user, "--clear-groups"));
    }
    all.addAll(List.of("env", "PATH=" + inImage("/usr/local/bin") + ":/usr/bin:/bin"));
    all.addAll(words);
    ProcessBuilder command =
        Product.command(environment, all).directory(inImage(setting("WORKDIR")).toFile());
    command
        .environment()
        .keySet()
        .removeIf(name -> !environment.containsKey(name) && !name.equals("JAVA_OPTS"));
    command.environment().put("JAVA_HOME", java().toString());
    return command;
  }

  /** Returns a Java of the base image's version. */
  private Path java() throws IOException {
    String version = setting("FROM").replaceFirst(".*:(\\d+).*", "$1");
    String given = System.getProperty("armillary.image.java", "");
    try (Stream<Path> homes =
        given.isEmpty() ? Files.list(Path.of("/usr/lib/jvm")) : Stream.of(Path.of(given))) {
      for (Path home : homes.toList()) {
        Path release = home.resolve("release");
        if (Files.exists(release)
            && Files.readString(release).contains("JAVA_VERSION=\"" + version)) {
          return home;
        }
      }
    }
    throw new AssertionError(
        "The image needs Java " + version + ". Name one with -Darmillary.image.java=HOME.");
  }

  private void follow(String instruction, String argument) throws IOException {
    List<String> words = Splitter.on(' ').splitToList(argument);
    switch (instruction) {
      case "FROM" -> beginStage(words.get(words.size() - 1));
      case "COPY" -> copy(words);
      case "RUN" -> run(argument);
      case "USER", "WORKDIR", "VOLUME", "EXPOSE", "HEALTHCHECK", "ENTRYPOINT", "CMD" -> {}
      default -> throw new AssertionError("Cannot follow " + instruction);
    }
    settings.put(instruction, argument);
  }

  private void beginStage(String name) throws IOException {
    root = Product.temporaryFolder();
    stages.put(name, root);
    settings.clear();
    shell(
        "chmod 755 . && mkdir -p etc opt tmp usr/local/bin var/lib && touch etc/passwd etc/group");
  }

  private void copy(List<String> words) throws IOException {
    Path target = inImage(words.get(words.size() - 1));
    if (words.get(0).startsWith("--from=")) {
      shell(
          "cp -a "
              + stages.get(words.get(0).substring("--from=".length()))
              + words.get(1)
              + " "
              + target);
      return;
    }
    try (Stream<Path> files = Files.list(context.resolve(words.get(0)).getParent())) {
      List<Path> found =
          files
              .map(context::relativize)
              .filter(file -> matches(words.get(0), file) && isInContext(file))
              .toList();
      assertThat(found).as("what COPY finds in the context").hasSize(1);
      Files.copy(context.resolve(found.get(0)), target);
    }
  }

  /** The last line of the ignore file that matches a file, or a folder above it, decides. */
  private boolean isInContext(Path file) {
    boolean kept = true;
    for (String line : ignored) {
      for (Path path = file; path != null; path = path.getParent()) {
        if (matches(line.replaceFirst("^!", ""), path)) {
          kept = line.startsWith("!");
        }
      }
    }
    return kept;
  }

  private static boolean matches(String glob, Path path) {
    return FileSystems.getDefault().getPathMatcher("glob:" + glob).matches(path);
  }

  private void run(String script) {
    // Only root can give the home folder away, and anyone else runs the image as themselves.
    String useradd =
        ROOT
            ? "command useradd --prefix \"$PWD\" \"$@\""
            : "while [ \"$1\" != --home-dir ]; do shift; done; mkdir \".$2\"";
    shell("useradd() { " + useradd + "; }; " + ABSOLUTE.matcher(script).replaceAll(root + "/"));
  }

  private void shell(String script) {
    Product.Result result =
        Product.run(
            Product.command(Map.of(), List.of("sh", "-c", "umask 022; " + script))
                .directory(root.toFile()));
    assertThat(result.code()).as(script + ": " + result.err()).isZero();
  }
}
