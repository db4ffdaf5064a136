/** The two sky indexes. */
@NullMarked
package io.armillary.ejb.index;

import org.jspecify.annotations.NullMarked;
