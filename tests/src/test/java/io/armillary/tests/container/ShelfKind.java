package io.armillary.tests.container;

import io.armillary.api.definition.DefinitionKind;
import io.armillary.api.definition.GovernorObject;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.api.dimension.DimensionUniverse;
import jakarta.enterprise.context.ApplicationScoped;
import java.util.Map;
import java.util.stream.LongStream;

/** A deployer's kind of definition: an instrument with a number of detectors and no geometry. */
@ApplicationScoped
public class ShelfKind implements DefinitionKind {
  /** The object of such an instrument. */
  public record Shelf(DimensionUniverse universe, String name, long size)
      implements GovernorObject {
    @Override
    public DimensionRecord record() {
      return universe.element("instrument").recordType().of(Map.of("name", name));
    }

    @Override
    public Map<DimensionElement, Iterable<DimensionRecord>> dependents() {
      DimensionElement detector = universe.element("detector");
      return Map.of(
          detector,
          LongStream.range(0, size)
              .mapToObj(id -> detector.recordType().of(Map.of("instrument", name, "id", id)))
              .toList());
    }
  }

  @Override
  public String name() {
    return "shelf";
  }

  @Override
  public GovernorObject create(DimensionUniverse universe, Map<String, Object> settings) {
    return new Shelf(universe, (String) settings.get("instrument"), (Long) settings.get("size"));
  }
}
