package io.armillary.api.dimension;

public sealed interface DimensionCombination extends DimensionElement
    permits DatabaseDimensionCombination {}
