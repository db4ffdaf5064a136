/**
 * Answers a query on the sky from the sky cache alone, by nested loops that fill one row in place.
 */
@NullMarked
package io.armillary.store.scan;

import org.jspecify.annotations.NullMarked;
