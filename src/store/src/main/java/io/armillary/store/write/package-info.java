/** Writing records to tables. */
@NullMarked
package io.armillary.store.write;

import org.jspecify.annotations.NullMarked;
