package io.armillary.core.skymap;

import io.armillary.api.value.SkyPoint;
import io.armillary.core.sky.Outline;
import io.armillary.core.sky.TangentPlane;

/** The shape that every tract of a sky map has, and its square of patches. */
public interface TractLayout {
  /** Returns the plane of a tract, on which the outlines lie. */
  TangentPlane plane(SkyPoint center);

  int patchesPerSide();

  Outline tract();

  Outline patch(int column, int row);
}
