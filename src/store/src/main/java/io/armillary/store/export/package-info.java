/** Reading all records, or those of a query, from one snapshot. */
@NullMarked
package io.armillary.store.export;

import org.jspecify.annotations.NullMarked;
