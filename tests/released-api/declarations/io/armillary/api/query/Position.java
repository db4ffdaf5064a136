package io.armillary.api.query;

import io.armillary.api.value.SkyPoint;
import org.jspecify.annotations.Nullable;

public record Position(String name, SkyPoint point, double radius, @Nullable Long time) {
  public static final String COLUMN = "_position";

  public Position {}

  public static Position of(String name, double ra, double dec) {
    throw null;
  }
}
