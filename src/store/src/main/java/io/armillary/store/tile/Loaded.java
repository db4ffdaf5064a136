package io.armillary.store.tile;

import io.armillary.api.dimension.DimensionElement;
import java.util.function.UnaryOperator;

/**
 * Rows that have been read for the cache, and wait to join it.
 *
 * @param since the id of the oldest transaction whose writes they may lack
 * @param install adds them to what is held
 */
record Loaded(DimensionElement element, long since, UnaryOperator<HeldTables> install) {}
