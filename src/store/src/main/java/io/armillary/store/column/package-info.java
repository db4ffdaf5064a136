/** Converters between columns and the API's values. The published entities carry copies of them. */
@NullMarked
package io.armillary.store.column;

import org.jspecify.annotations.NullMarked;
