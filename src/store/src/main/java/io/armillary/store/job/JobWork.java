package io.armillary.store.job;

import com.google.common.io.ByteSource;
import io.armillary.api.error.RegistryException;
import io.armillary.store.sql.Cancellation;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Function;

/** Does what a job asks. It may be given a job again, if a node stopped while it ran. */
@FunctionalInterface
public interface JobWork {
  /**
   * Writes a job's result, and returns its media type. The message of a {@link RegistryException}
   * becomes the job's error.
   *
   * @param uploads gives each of the job's files by its name, until this returns
   */
  String run(
      Job job, Function<String, ByteSource> uploads, Cancellation cancellation, OutputStream result)
      throws IOException;
}
