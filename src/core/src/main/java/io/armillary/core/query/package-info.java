/** Queries bound to a universe: typed terms, and their meaning in Java. */
@NullMarked
package io.armillary.core.query;

import org.jspecify.annotations.NullMarked;
