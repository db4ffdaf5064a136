/** Making, checking and upgrading the stored schema. */
@NullMarked
package io.armillary.ejb.schema;

import org.jspecify.annotations.NullMarked;
