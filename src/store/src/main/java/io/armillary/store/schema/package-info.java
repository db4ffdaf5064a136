/** Making, checking and upgrading the stored schema. */
@NullMarked
package io.armillary.store.schema;

import org.jspecify.annotations.NullMarked;
