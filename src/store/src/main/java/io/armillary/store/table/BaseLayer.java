package io.armillary.store.table;

import io.armillary.api.dimension.DimensionUniverse;

/**
 * The registry under a layer, which is only read.
 *
 * @param hasReadableLog whether its log of changes exists, and this user may read it
 * @param hasReadableDefinitions the same for its table of definitions
 */
public record BaseLayer(
    String schema,
    DimensionUniverse universe,
    boolean hasReadableLog,
    boolean hasReadableDefinitions) {}
