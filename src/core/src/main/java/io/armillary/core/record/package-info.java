/** Reads and writes records and positions in the forms that files and requests use. */
@NullMarked
package io.armillary.core.record;

import org.jspecify.annotations.NullMarked;
