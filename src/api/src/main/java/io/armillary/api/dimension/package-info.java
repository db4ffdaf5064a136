/**
 * The universe of dimensions, and the groups, data IDs and records that it defines. All are
 * immutable.
 */
@NullMarked
package io.armillary.api.dimension;

import org.jspecify.annotations.NullMarked;
