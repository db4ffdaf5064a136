/** The log of changes, by which every node hears of every commit. */
@NullMarked
package io.armillary.store.change;

import org.jspecify.annotations.NullMarked;
