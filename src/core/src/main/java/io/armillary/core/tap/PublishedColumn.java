package io.armillary.core.tap;

import io.armillary.core.format.AnswerColumn;

/**
 * A column as TAP_SCHEMA describes it.
 *
 * @param standard whether a standard defines it
 */
public record PublishedColumn(
    AnswerColumn info, boolean indexed, boolean principal, boolean standard) {}
