/** How a universe is laid out in tables. */
@NullMarked
package io.armillary.ejb.table;

import org.jspecify.annotations.NullMarked;
