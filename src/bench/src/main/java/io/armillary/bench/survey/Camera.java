package io.armillary.bench.survey;

import io.armillary.api.value.Region;
import io.armillary.api.value.SkyPoint;
import java.util.ArrayList;
import java.util.List;

/**
 * A mosaic of square detectors: a grid of rafts without its corners.
 *
 * @param rafts the rafts along one side
 * @param detectors the detectors along one side of a raft
 * @param width the degrees across the whole grid
 * @param bands one letter for each
 */
public record Camera(
    String name, int rafts, int detectors, double width, String bands, double exposureTime) {
  /** One detector, with its centre in degrees from the camera's. */
  record Detector(int id, String raft, String nameInRaft, double x, double y) {}

  private static final double FILL = 0.95;

  List<Detector> layout() {
    List<Detector> layout = new ArrayList<>();
    for (int raft = 0; raft < rafts * rafts; raft++) {
      int column = raft % rafts;
      int row = raft / rafts;
      if (hasCorners() || column % (rafts - 1) != 0 || row % (rafts - 1) != 0) {
        for (int i = 0; i < detectors * detectors; i++) {
          int x = i % detectors;
          int y = i / detectors;
          layout.add(
              new Detector(
                  layout.size(),
                  "R" + row + column,
                  "S" + y + x,
                  offset(column * detectors + x),
                  offset(row * detectors + y)));
        }
      }
    }
    return layout;
  }

  Region footprint(TangentPlane plane, Detector detector) {
    return plane.square(detector.x(), detector.y(), FILL * pitch());
  }

  /** Returns a region that holds all the detectors. */
  Region outline(TangentPlane plane) {
    double far = width / 2;
    if (hasCorners()) {
      return plane.square(0, 0, width);
    }
    double near = far - width / rafts;
    List<SkyPoint> corners = new ArrayList<>();
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int x = quadrant % 2 * 2 - 1;
      int y = quadrant / 2 * 2 - 1;
      corners.addAll(List.of(plane.point(x * far, y * near), plane.point(x * near, y * far)));
    }
    return Region.polygon(corners);
  }

  String filter(char band) {
    return name + "-" + band;
  }

  private boolean hasCorners() {
    return rafts <= 2;
  }

  private double pitch() {
    return width / (rafts * detectors);
  }

  private double offset(int cell) {
    return (cell + 0.5) * pitch() - width / 2;
  }
}
