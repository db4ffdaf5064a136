/** Exact geometry on the sphere, and sky pixels. Regions are closed: those that touch overlap. */
@NullMarked
package io.armillary.core.sky;

import org.jspecify.annotations.NullMarked;
