/** Answers queries: projection, order, paging, attached records and explanations. */
@NullMarked
package io.armillary.store.engine;

import org.jspecify.annotations.NullMarked;
