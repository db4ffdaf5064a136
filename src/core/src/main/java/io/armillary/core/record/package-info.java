/** Records and positions as files spell them. */
@NullMarked
package io.armillary.core.record;

import org.jspecify.annotations.NullMarked;
