/** The immutable model: a universe of dimensions, with its groups, data IDs and records. */
@NullMarked
package io.armillary.api.dimension;

import org.jspecify.annotations.NullMarked;
