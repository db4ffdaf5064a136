/** Answers queries: projection, order, paging, attached records and explanations. */
@NullMarked
package io.armillary.ejb.engine;

import org.jspecify.annotations.NullMarked;
