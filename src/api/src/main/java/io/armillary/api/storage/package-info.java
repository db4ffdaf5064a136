/**
 * Record storages and their manager.
 *
 * <p>Every call joins the caller's transaction, or runs in one of its own.
 */
@NullMarked
package io.armillary.api.storage;

import org.jspecify.annotations.NullMarked;
