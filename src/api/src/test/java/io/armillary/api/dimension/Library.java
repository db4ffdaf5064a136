package io.armillary.api.dimension;

import java.util.List;

/** A small universe that has one element of each kind. */
public final class Library {
  public static final DimensionUniverse UNIVERSE =
      DimensionUniverse.of(
          new UniverseDefinition(
              "library",
              1,
              "htm1",
              List.of(new SkyPixSystem("htm", SkyPixSystem.Scheme.HTM, 1)),
              List.of(
                  new ElementDefinition(
                      "site",
                      "",
                      List.of(text("name", 8)),
                      List.of(),
                      List.of(),
                      List.of(),
                      false,
                      null,
                      null,
                      List.of(ElementDefinition.GOVERNOR)),
                  new ElementDefinition(
                      "colour",
                      "",
                      List.of(text("name", 8)),
                      List.of(),
                      List.of(),
                      List.of(),
                      false,
                      null,
                      "glass",
                      List.of(ElementDefinition.VIEW)),
                  table(
                      "glass",
                      List.of(text("name", 8)),
                      List.of(),
                      List.of("site"),
                      List.of("colour")),
                  table(
                      "shelf",
                      List.of(FieldSpec.of("id", FieldType.INT)),
                      List.of(),
                      List.of("site"),
                      List.of()),
                  table(
                      "plate",
                      List.of(FieldSpec.of("id", FieldType.INT), text("label", 4)),
                      List.of(FieldSpec.of("seconds", FieldType.FLOAT), text("note", 33)),
                      List.of("site"),
                      List.of("glass")),
                  table("place", List.of(), List.of(), List.of("plate", "shelf"), List.of())),
              List.of(
                  new TopologicalFamily("plates", TopologicalSpace.SPATIAL, List.of("plate")))));

  private Library() {}

  private static FieldSpec text(String name, int length) {
    return new FieldSpec(name, FieldType.STRING, length, true, "");
  }

  private static ElementDefinition table(
      String name,
      List<FieldSpec> keys,
      List<FieldSpec> metadata,
      List<String> requires,
      List<String> implies) {
    return new ElementDefinition(
        name,
        "",
        keys,
        metadata,
        requires,
        implies,
        false,
        null,
        null,
        List.of(ElementDefinition.TABLE));
  }
}
