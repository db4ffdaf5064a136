/**
 * Immutable values that records hold. A malformed one is refused with an {@link
 * java.lang.IllegalArgumentException} that says why.
 */
@NullMarked
package io.armillary.api.value;

import org.jspecify.annotations.NullMarked;
