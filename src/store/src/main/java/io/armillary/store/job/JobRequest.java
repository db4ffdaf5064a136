package io.armillary.store.job;

import com.google.common.io.ByteSource;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a job is asked to do.
 *
 * @param runId the caller's own label for it
 * @param uploads files by name, which replace those of the same names that the job has
 */
public record JobRequest(
    @Nullable String runId, Map<String, String> parameters, Map<String, ByteSource> uploads) {}
