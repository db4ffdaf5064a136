package io.armillary.core.record;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.storage.InsertMode;

/**
 * Records of one element to write in one mode.
 *
 * @param records may be read more than once, and on another thread; an iterator that is {@link
 *     AutoCloseable} is closed
 */
public record Batch(DimensionElement element, Iterable<DimensionRecord> records, InsertMode mode) {}
