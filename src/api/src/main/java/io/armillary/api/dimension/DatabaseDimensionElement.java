package io.armillary.api.dimension;

/** An element that the database holds, other than a governor. */
public sealed interface DatabaseDimensionElement extends DimensionElement
    permits DatabaseDimension, DatabaseDimensionCombination {}
