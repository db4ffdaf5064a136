/**
 * The regions that a query may give beside those of records: STC-S, and MOCs as text and as FITS.
 */
@NullMarked
package io.armillary.core.region;

import org.jspecify.annotations.NullMarked;
