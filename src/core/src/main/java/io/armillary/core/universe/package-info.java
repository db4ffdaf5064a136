/** Universe files, and what changes between two universes. */
@NullMarked
package io.armillary.core.universe;

import org.jspecify.annotations.NullMarked;
