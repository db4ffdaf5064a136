package io.armillary.core.tap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import com.google.common.io.Resources;
import io.armillary.core.format.AnswerColumn;
import io.armillary.core.format.VoDatatype;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;

/** A standard table of observations. */
public enum ObservationModel {
  OBSCORE(
      "ivo://ivoa.net/std/ObsCore#core-1.1",
      "ObsCore-1.1",
      "What has been observed, as ObsCore describes it.",
      "obscore:",
      "calib_level",
      "obs_collection"),
  OBSPLAN(
      "ivo://ivoa.net/std/obsloctap#table-1.0",
      "ObsLocTAP-1.0",
      "Where and when the telescope observed, as ObsLocTAP describes it.",
      "",
      "facility_name");

  public static final String SCHEMA = "ivoa";

  private final String id;
  private final String title;
  private final String description;
  private final String utypePrefix;
  private final ImmutableList<String> required;

  ObservationModel(
      String id, String title, String description, String utypePrefix, String... required) {
    this.id = id;
    this.title = title;
    this.description = description;
    this.utypePrefix = utypePrefix;
    this.required = ImmutableList.copyOf(required);
  }

  /** Returns the IVOA's identifier of the model, which is also its table's utype. */
  public String id() {
    return id;
  }

  public String title() {
    return title;
  }

  String table() {
    return name().toLowerCase(Locale.ROOT);
  }

  String description() {
    return description;
  }

  /** Returns the columns that may not be null, and that only a mapping can fill. */
  List<String> required() {
    return required;
  }

  List<AnswerColumn> columns() {
    try {
      return Resources.readLines(
              Resources.getResource(ObservationModel.class, "observation-columns.txt"), UTF_8)
          .stream()
          .map(Splitter.on('|').trimResults()::splitToList)
          .filter(cells -> cells.get(0).contains(table()))
          .map(this::column)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private AnswerColumn column(List<String> cells) {
    String kind = cells.get(2);
    VoDatatype type =
        switch (kind) {
          case "text" -> VoDatatype.UNICODE_CHAR;
          case "region" -> VoDatatype.CHAR;
          case "time" -> VoDatatype.DOUBLE;
          default -> VoDatatype.valueOf(kind.toUpperCase(Locale.ROOT));
        };
    return new AnswerColumn(
        cells.get(1),
        type,
        cells.get(6),
        Strings.emptyToNull(cells.get(3)),
        Strings.emptyToNull(cells.get(4)),
        cells.get(5).isEmpty() ? null : utypePrefix + cells.get(5),
        kind.equals("region") ? RegistryTables.REGION_XTYPE : null,
        kind.equals("time") ? "TAI" : null);
  }
}
