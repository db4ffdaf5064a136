package io.armillary.api.dimension;

/** An element with no key of its own, which relates the dimensions that it requires. */
public sealed interface DimensionCombination extends DimensionElement
    permits DatabaseDimensionCombination {}
