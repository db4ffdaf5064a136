/** Sky maps whose tracts lie on rings of declination. */
@NullMarked
package io.armillary.core.skymap;

import org.jspecify.annotations.NullMarked;
