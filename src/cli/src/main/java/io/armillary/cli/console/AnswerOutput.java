package io.armillary.cli.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where a command writes its answer, so that a part of one never looks whole. If the command fails
 * or is interrupted, a file is cut back to what it held before. A pipe cannot be, so it gets an
 * ending that no reader of any format accepts.
 */
public final class AnswerOutput extends OutputStream {
  /** Writes a whole answer, or throws. */
  @FunctionalInterface
  public interface Content {
    void writeTo(AnswerOutput out) throws IOException;
  }

  /** How long an interrupted command waits for a full pipe to take the ending. */
  private static final Duration PIPE_WAIT = Duration.ofSeconds(1);

  private final FileOutputStream out;
  private final long sizeBefore;
  private final boolean csv;
  private long written;
  private int headerCells = 1;
  private boolean pastHeader;
  private boolean ended;
  private @Nullable IOException writeFailure;

  private AnswerOutput(FileOutputStream out, boolean csv) {
    this.out = out;
    this.csv = csv;
    this.sizeBefore = size();
  }

  /**
   * Writes an answer to standard output.
   *
   * @param format the answer's format, as {@code --format} names it
   */
  public static void write(String format, Content content) throws IOException {
    write(new FileOutputStream(FileDescriptor.out), format, content);
  }

  /** Writes an answer to a file, which takes the place of an older one only once it is whole. */
  public static void write(Path file, String format, Content content) throws IOException {
    Path target = Files.isRegularFile(file) ? file.toRealPath() : file;
    // A device or a pipe cannot be replaced.
    boolean direct = Files.exists(target) && !Files.isRegularFile(target);
    Path next =
        direct
            ? target
            : target.resolveSibling(
                target.getFileName() + "." + ProcessHandle.current().pid() + ".part");
    if (!direct) {
      next.toFile().deleteOnExit();
    }
    try (FileOutputStream out = open(next, file)) {
      write(out, format, content);
    }
    if (!direct) {
      Files.move(next, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static FileOutputStream open(Path path, Path shown) {
    try {
      return new FileOutputStream(path.toFile());
    } catch (FileNotFoundException e) {
      throw Failure.cannot(
          "write " + shown,
          String.valueOf(e.getMessage())
              .replaceFirst("^.*\\((.+)\\)$", "$1")
              .toLowerCase(Locale.ROOT));
    }
  }

  static void write(FileOutputStream target, String format, Content content) throws IOException {
    AnswerOutput output = new AnswerOutput(target, format.equalsIgnoreCase("csv"));
    Runtime.getRuntime().addShutdownHook(new Thread(output::abandonAtExit));
    try {
      content.writeTo(output);
      output.complete();
    } finally {
      output.abandon();
    }
  }

  /** Returns a printer of UTF-8. It hides a failure to write, which still fails the answer. */
  public PrintStream printer() {
    return new PrintStream(this, true, UTF_8);
  }

  /** Throws the failure that a {@link #printer} has hidden, if there was one. */
  public synchronized void checkWritten() throws IOException {
    if (writeFailure != null) {
      throw writeFailure;
    }
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
    checkWritten();
    if (ended) {
      // The process is exiting on a signal, and nothing may follow the ending.
      return;
    }
    for (int i = offset; csv && !pastHeader && i < offset + length; i++) {
      headerCells += bytes[i] == ',' ? 1 : 0;
      pastHeader = bytes[i] == '\n';
    }
    written += length;
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      writeFailure = e;
      throw e;
    }
  }

  private synchronized void complete() throws IOException {
    checkWritten();
    ended = true;
  }

  private synchronized void abandon() {
    boolean partial = !ended && written > 0;
    ended = true;
    try {
      if (partial && isOnlyWriterOfFile()) {
        out.getChannel().truncate(sizeBefore);
      } else if (partial) {
        out.write((Terminal.isOutput() ? "\n" : ending()).getBytes(UTF_8));
      }
    } catch (IOException expected) {
      // The reader is gone, and the failure that led here is the one to report.
    }
  }

  private void abandonAtExit() {
    Thread thread = new Thread(this::abandon);
    thread.setDaemon(true);
    thread.start();
    Uninterruptibles.joinUninterruptibly(thread, PIPE_WAIT);
  }

  /**
   * A file that others append to must keep their lines. A full disk takes less than it was sent.
   */
  private boolean isOnlyWriterOfFile() {
    long growth = size() - sizeBefore;
    return growth == written || (writeFailure != null && growth > 0 && growth < written);
  }

  /**
   * An open quote fails strict readers, and a row with a cell too many fails lenient CSV readers.
   * Such a row comes both before and after the quote, because the answer may have stopped in the
   * middle of a quoted cell.
   */
  private String ending() {
    String cells = csv ? ",".repeat(headerCells) + "\n" : "";
    return "\n" + cells + "\"ERROR: the answer is incomplete" + (csv ? cells : "\n");
  }

  /** Returns the size of a file, or 0 for a pipe or a terminal. */
  private long size() {
    try {
      return out.getChannel().size();
    } catch (IOException e) {
      return 0;
    }
  }
}
