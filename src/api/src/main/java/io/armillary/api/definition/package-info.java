/** Objects attached to governor records, which make the records that depend on them. */
@NullMarked
package io.armillary.api.definition;

import org.jspecify.annotations.NullMarked;
