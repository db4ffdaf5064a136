/** Caches of records, which hold only what is committed. */
@NullMarked
package io.armillary.store.cache;

import org.jspecify.annotations.NullMarked;
