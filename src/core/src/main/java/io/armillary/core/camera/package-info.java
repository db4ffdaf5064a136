/** Cameras, and the records of their pointings. */
@NullMarked
package io.armillary.core.camera;

import org.jspecify.annotations.NullMarked;
