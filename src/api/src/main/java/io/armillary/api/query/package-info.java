/** Queries and their answers. */
@NullMarked
package io.armillary.api.query;

import org.jspecify.annotations.NullMarked;
