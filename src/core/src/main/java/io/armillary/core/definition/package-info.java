/** The files that define sky maps, cameras and other objects of governors. */
@NullMarked
package io.armillary.core.definition;

import org.jspecify.annotations.NullMarked;
