package io.armillary.core.region;

/** A bound value that is known to be a region, as POS, STC-S or a MOC. */
public record RegionText(String text) {}
