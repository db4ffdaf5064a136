/** What the store needs to know of the transaction that its caller is in. */
@NullMarked
package io.armillary.store.transaction;

import org.jspecify.annotations.NullMarked;
