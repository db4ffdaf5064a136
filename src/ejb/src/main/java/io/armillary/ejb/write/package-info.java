/** Writing records to tables. */
@NullMarked
package io.armillary.ejb.write;

import org.jspecify.annotations.NullMarked;
