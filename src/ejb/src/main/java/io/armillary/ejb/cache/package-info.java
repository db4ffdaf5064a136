/** Caches of records, which hold only what is committed. */
@NullMarked
package io.armillary.ejb.cache;

import org.jspecify.annotations.NullMarked;
