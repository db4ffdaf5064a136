/** Sorting and de-duplicating more rows than memory holds. */
@NullMarked
package io.armillary.core.spill;

import org.jspecify.annotations.NullMarked;
