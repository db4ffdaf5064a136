/** Time scales and their spellings. Every instant is a count of TAI nanoseconds since 1970. */
@NullMarked
package io.armillary.core.time;

import org.jspecify.annotations.NullMarked;
