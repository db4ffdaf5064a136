package io.armillary.core.tap;

import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.SkyPixDimension;
import io.armillary.api.relation.Column;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.VoDatatype;
import io.armillary.core.tap.PublishedTable.Origin;
import io.armillary.core.tap.PublishedTable.Part;
import java.util.ArrayList;
import java.util.List;

/** Publishes each element of a universe as a table. */
public final class RegistryTables {
  public static final String SCHEMA = "registry";

  /** The xtype of a region of any shape, as STC-S text. */
  public static final String REGION_XTYPE = "adql:REGION";

  private final DimensionElement element;
  private final List<PublishedColumn> columns = new ArrayList<>();
  private final List<Origin> origins = new ArrayList<>();

  private RegistryTables(DimensionElement element) {
    this.element = element;
  }

  /** Returns a table for each element but sky pixels, in the universe's order. */
  public static List<PublishedTable> of(DimensionUniverse universe) {
    return universe.elements().stream()
        .filter(element -> !(element instanceof SkyPixDimension))
        .map(element -> new RegistryTables(element).table())
        .toList();
  }

  private PublishedTable table() {
    List<FieldSpec> fields = element.recordType().fields();
    fields.stream().limit(element.dimensions().size()).forEach(this::addField);
    for (Dimension implied : element.minimalGroup().dimensions()) {
      if (!element.dimensions().contains(implied)) {
        addDerived(
            AnswerColumn.of(implied.keyField()),
            new Origin(new Column.Key(implied), Part.WHOLE),
            false);
      }
    }
    fields.stream().skip(element.dimensions().size()).forEach(this::addField);
    List<PublishedTable.ForeignKey> keys =
        element.dimensions().stream()
            .filter(parent -> !parent.equals(element) && !(parent instanceof SkyPixDimension))
            .map(this::keyTo)
            .toList();
    return new PublishedTable(
        SCHEMA,
        element.name(),
        element.documentation(),
        null,
        List.copyOf(columns),
        keys,
        new PublishedTable.ElementRecords(element, List.copyOf(origins)));
  }

  private void addField(FieldSpec field) {
    Column column = Column.of(element, field.name());
    switch (field.type()) {
      case REGION -> {
        addAngle(
            "s_ra",
            "Right ascension of the region's centre.",
            "pos.eq.ra;meta.main",
            new Origin(column, Part.RA));
        addAngle(
            "s_dec",
            "Declination of the region's centre.",
            "pos.eq.dec;meta.main",
            new Origin(column, Part.DEC));
        addDerived(
            AnswerColumn.of("s_region", VoDatatype.CHAR, "The area of sky, as STC-S text.")
                .withUcd("pos.outline;obs.field")
                .withXtype(REGION_XTYPE),
            new Origin(column, Part.WHOLE),
            true);
      }
      case TIMESPAN -> {
        addTime("t_min", "beginning", "time.start", new Origin(column, Part.BEGIN));
        addTime("t_mid", "middle", "time.epoch", new Origin(column, Part.MIDDLE));
        addTime("t_max", "end", "time.end", new Origin(column, Part.END));
      }
      default ->
          add(
              AnswerColumn.of(field),
              new Origin(column, Part.WHOLE),
              column instanceof Column.Key key && element.required().contains(key.element()));
    }
  }

  private void addAngle(String name, String description, String ucd, Origin origin) {
    addDerived(
        AnswerColumn.of(name, VoDatatype.DOUBLE, description).withUnit("deg").withUcd(ucd),
        origin,
        true);
  }

  private void addTime(String name, String instant, String ucd, Origin origin) {
    String description =
        "The " + instant + " of the timespan, as MJD in TAI; null if unknown or unbounded.";
    addDerived(
        AnswerColumn.of(name, VoDatatype.DOUBLE, description)
            .withUnit("d")
            .withUcd(ucd)
            .withTimeScale("TAI"),
        origin,
        true);
  }

  /** Adds a column that is no field. If a field has its name, it gets an underscore after it. */
  private void addDerived(AnswerColumn info, Origin origin, boolean indexed) {
    String name = info.name();
    while (element.recordType().names().contains(name)) {
      name += "_";
    }
    add(info.withName(name), origin, indexed);
  }

  private void add(AnswerColumn info, Origin origin, boolean indexed) {
    columns.add(new PublishedColumn(info, indexed, true, false));
    origins.add(origin);
  }

  private PublishedTable.ForeignKey keyTo(Dimension parent) {
    List<String> from =
        parent.required().stream()
            .map(
                key ->
                    columns
                        .get(origins.indexOf(new Origin(new Column.Key(key), Part.WHOLE)))
                        .info()
                        .name())
            .toList();
    return new PublishedTable.ForeignKey(
        parent.name(), from, parent.recordType().names().stream().limit(from.size()).toList());
  }
}
