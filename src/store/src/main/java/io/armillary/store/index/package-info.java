/** The two sky indexes. */
@NullMarked
package io.armillary.store.index;

import org.jspecify.annotations.NullMarked;
