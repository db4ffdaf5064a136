/** How a universe is laid out in tables. */
@NullMarked
package io.armillary.store.table;

import org.jspecify.annotations.NullMarked;
