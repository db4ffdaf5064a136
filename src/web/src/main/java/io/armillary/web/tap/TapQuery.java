package io.armillary.web.tap;

import com.google.common.math.LongMath;
import io.armillary.core.format.AnswerHeading;
import io.armillary.core.format.AnswerWriter;
import io.armillary.store.adql.AdqlAnswer;
import io.armillary.store.sql.Cancellation;
import io.armillary.web.exchange.Admission;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A query that is ready to run, at once or as a job.
 *
 * @param room the heap that its uploads take, until it is closed
 */
record TapQuery(
    AdqlAnswer answer, ResultFormat format, AnswerHeading heading, Admission.Permit room)
    implements AutoCloseable {
  AnswerWriter<@Nullable Object[]> open(OutputStream out) throws IOException {
    return format.writer().open(out, heading);
  }

  /**
   * Passes on the rows, with one beyond MAXREC if there is one, from which a writer sees an
   * overflow.
   */
  void run(Cancellation cancellation, Consumer<@Nullable Object[]> sink) {
    if (heading.maxRows() > 0) {
      answer.run(LongMath.saturatedAdd(heading.maxRows(), 1), cancellation, sink);
    }
  }

  @Override
  public void close() {
    room.close();
  }
}
