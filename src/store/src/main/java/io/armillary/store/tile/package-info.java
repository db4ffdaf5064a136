/**
 * The sky cache: tables that a node holds in memory, in tiles of the sky or whole, and keeps
 * current from the log of changes.
 */
@NullMarked
package io.armillary.store.tile;

import org.jspecify.annotations.NullMarked;
