package io.armillary.cli.console;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import me.tongfei.progressbar.InteractiveConsoleProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A progress bar on standard error, if that is a terminal. */
public final class Progress implements AutoCloseable {
  private static final int WIDTH = 79;
  private final @Nullable ProgressBar bar;

  private Progress(ProgressBarBuilder builder, String task, long total) {
    bar =
        Terminal.isError()
            ? builder
                .setTaskName(task)
                .setInitialMax(total)
                .setStyle(ProgressBarStyle.ASCII)
                .setUpdateIntervalMillis(200)
                .continuousUpdate()
                .clearDisplayOnFinish()
                .setConsumer(new InteractiveConsoleProgressBarConsumer(System.err, WIDTH))
                .build()
            : null;
  }

  /** Starts a bar that counts items; a total of -1 is unknown. */
  public static Progress ofItems(String task, long total) {
    return new Progress(new ProgressBarBuilder(), task, total);
  }

  /** Starts a bar that counts bytes; a total of -1 is unknown. */
  public static Progress ofBytes(String task, long total) {
    return new Progress(new ProgressBarBuilder().setUnit(" kB", 1000), task, total);
  }

  public void advance(long amount) {
    if (bar != null) {
      bar.stepBy(amount);
    }
  }

  /** Says what is going on while the bar stands still. */
  public void note(String text) {
    if (bar != null) {
      bar.setExtraMessage(text);
    }
  }

  /** Returns a stream that advances the bar by what is written to it. */
  public OutputStream counting(OutputStream target) {
    return new FilterOutputStream(target) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        advance(length);
      }
    };
  }

  @Override
  public void close() {
    if (bar != null) {
      bar.close();
    }
  }
}
