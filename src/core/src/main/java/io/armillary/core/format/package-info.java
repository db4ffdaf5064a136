/** Answers as JSON, JSON Lines, CSV, VOTable and coverage maps. */
@NullMarked
package io.armillary.core.format;

import org.jspecify.annotations.NullMarked;
