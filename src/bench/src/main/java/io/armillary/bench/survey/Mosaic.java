package io.armillary.bench.survey;

import io.armillary.core.camera.Camera;
import io.armillary.core.camera.FocalPlane;
import io.armillary.core.sky.Outline;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The design of a camera with square detectors: a grid of rafts without its corners.
 *
 * @param rafts the rafts along one side
 * @param detectors the detectors along one side of a raft
 * @param width the degrees across the whole grid
 * @param bands one letter for each
 */
public record Mosaic(
    String name, int rafts, int detectors, double width, String bands, double exposureTime) {
  private static final double FILL = 0.95;

  Camera camera() {
    Map<String, String> filters = new LinkedHashMap<>();
    bands.chars().forEach(band -> filters.put(filter((char) band), Character.toString(band)));
    return new Camera(
        StandardRecords.UNIVERSE, name, new FocalPlane(sensors(), outline()), filters, Camera.NOON);
  }

  String filter(char band) {
    return name + "-" + band;
  }

  private List<FocalPlane.Sensor> sensors() {
    List<FocalPlane.Sensor> sensors = new ArrayList<>();
    for (int raft = 0; raft < rafts * rafts; raft++) {
      int column = raft % rafts;
      int row = raft / rafts;
      if (hasCorners() || column % (rafts - 1) != 0 || row % (rafts - 1) != 0) {
        for (int i = 0; i < detectors * detectors; i++) {
          int x = i % detectors;
          int y = i / detectors;
          String raftName = "R" + row + column;
          String nameInRaft = "S" + y + x;
          sensors.add(
              new FocalPlane.Sensor(
                  sensors.size(),
                  raftName + "_" + nameInRaft,
                  raftName,
                  nameInRaft,
                  "SCIENCE",
                  Outline.square(
                      offset(column * detectors + x),
                      offset(row * detectors + y),
                      FILL * pitch())));
        }
      }
    }
    return sensors;
  }

  private Outline outline() {
    if (hasCorners()) {
      return Outline.square(0, 0, width);
    }
    double far = width / 2;
    double near = far - width / rafts;
    List<Outline.Corner> corners = new ArrayList<>();
    for (int quadrant = 0; quadrant < 4; quadrant++) {
      int x = quadrant % 2 * 2 - 1;
      int y = quadrant / 2 * 2 - 1;
      corners.add(new Outline.Corner(x * far, y * near));
      corners.add(new Outline.Corner(x * near, y * far));
    }
    return new Outline(corners);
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
