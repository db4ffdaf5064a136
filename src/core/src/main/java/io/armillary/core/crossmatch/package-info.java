/** Lists of targets: which columns give their places, and what a cross-match carries through. */
@NullMarked
package io.armillary.core.crossmatch;

import org.jspecify.annotations.NullMarked;
