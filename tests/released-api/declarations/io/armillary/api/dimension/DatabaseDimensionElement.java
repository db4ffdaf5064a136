package io.armillary.api.dimension;

public sealed interface DatabaseDimensionElement extends DimensionElement
    permits DatabaseDimension, DatabaseDimensionCombination {}
