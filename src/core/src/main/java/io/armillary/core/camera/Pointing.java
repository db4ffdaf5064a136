package io.armillary.core.camera;

import io.armillary.api.value.SkyPoint;
import io.armillary.api.value.Timespan;
import io.armillary.core.sky.TangentPlane;
import java.util.Map;

/**
 * Where and when a camera took one visit.
 *
 * @param rotation the degrees east of north of the camera's y axis
 * @param start nanoseconds of TAI
 * @param exposureTime seconds
 * @param details further fields of the visit's record, by name
 */
public record Pointing(
    long id,
    SkyPoint boresight,
    double rotation,
    long start,
    double exposureTime,
    String filter,
    Map<String, Object> details) {

  public Timespan timespan() {
    return new Timespan(start, start + Math.round(exposureTime * 1e9));
  }

  TangentPlane plane() {
    return new TangentPlane(boresight, rotation);
  }
}
