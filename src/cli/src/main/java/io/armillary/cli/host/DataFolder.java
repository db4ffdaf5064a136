package io.armillary.cli.host;

import io.armillary.cli.console.Failure;
import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;

/** The folder in which a server keeps its database, token and logs. */
public record DataFolder(Path path) {
  private static final String LOCK = "armillary.lock";

  public DataFolder {
    path = path.toAbsolutePath().normalize();
  }

  /** Makes the folder if need be, and locks it until the result is closed or the process ends. */
  public Closeable claim() {
    String action = "use the data folder " + path;
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw Failure.cannot(action, "it is a file");
    }
    try {
      FileChannel channel =
          FileChannel.open(
              Secrets.folder(path).resolve(LOCK),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        throw Failure.cannot(
            action, "another server is using it" + address().map(uri -> ", at " + uri).orElse(""));
      }
      Files.deleteIfExists(addressFile());
      return channel;
    } catch (IOException e) {
      throw Failure.cannot(action, e);
    }
  }

  public Path tokenFile() {
    return path.resolve("token");
  }

  public Path logs() {
    return path.resolve("logs");
  }

  /** Returns the folder of a running server's own files, which is emptied at each start. */
  public Path scratch() {
    return path.resolve("armillary.run");
  }

  public Path addressFile() {
    return path.resolve("armillary.address");
  }

  /** Returns the address of the server that last started here and has not been stopped. */
  public Optional<URI> address() {
    return read(addressFile()).map(URI::create);
  }

  /** Returns the token that a server made here, if this user may read it. */
  public Optional<String> token() {
    return read(tokenFile());
  }

  private static Optional<String> read(Path file) {
    try {
      return Optional.of(Files.readString(file).strip()).filter(text -> !text.isEmpty());
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
