package io.armillary.cli.client;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.core.crossmatch.ColumnRole;
import io.armillary.core.crossmatch.ListedTarget;
import io.armillary.core.crossmatch.MatchedRows;
import io.armillary.core.crossmatch.Positions;
import io.armillary.core.table.CellType;
import io.armillary.core.table.InputColumn;
import io.armillary.core.text.LineBreaks;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;
import org.jspecify.annotations.Nullable;

/** Sends targets to the cross-match as ECSV, which keeps the types and units of their columns. */
public final class TargetUpload {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Starts the name of each role's column, so that it is unlike that of any kept one. */
  private static final String OWN = "armillary:";

  private static final String START = "# %ECSV 1.0\n# ---\n# delimiter: ','\n# datatype:\n";

  private static final List<InputColumn> ROLES =
      List.of(
          own(ColumnRole.RA, CellType.DOUBLE, "deg"),
          own(ColumnRole.DEC, CellType.DOUBLE, "deg"),
          own(ColumnRole.NAME, CellType.STRING, ""),
          own(ColumnRole.RADIUS, CellType.DOUBLE, "deg"),
          own(ColumnRole.TIME, CellType.STRING, ""));

  private final RegistryClient registry;
  private final List<InputColumn> kept;
  private final boolean unmatched;

  public TargetUpload(RegistryClient registry, List<InputColumn> kept, boolean unmatched) {
    this.registry = registry;
    this.kept = kept;
    this.unmatched = unmatched;
  }

  /** Returns the rows for some targets, given the members of a query. */
  public InputStream send(Map<String, Object> query, String format, List<ListedTarget> batch)
      throws IOException {
    Map<String, String> fields = new LinkedHashMap<>();
    for (Map.Entry<String, Object> member : query.entrySet()) {
      Object value = member.getValue();
      boolean tree = value instanceof Map || member.getKey().equals("data_ids");
      fields.put(
          member.getKey(),
          tree
              ? JSON.writeValueAsString(value)
              : value instanceof List<?> names ? Joiner.on(',').join(names) : value.toString());
    }
    Arrays.stream(ColumnRole.values()).forEach(role -> fields.put(role.option(), OWN + role));
    fields.put(
        "keep",
        IntStream.range(0, kept.size()).mapToObj(this::keptName).collect(Collectors.joining(",")));
    fields.put("unmatched", Boolean.toString(unmatched));
    fields.put("format", format);
    return registry.postForm("crossmatch", fields, ecsv(batch));
  }

  /** Returns the fields of the rows that {@link #send} gives. */
  public List<FieldSpec> fields(Map<String, Object> query) throws IOException {
    Map<String, Object> body = new LinkedHashMap<>(query);
    body.put("positions", List.of());
    List<FieldSpec> matched =
        RegistryClient.json(registry.post("query/fields", JSON.writeValueAsBytes(body)))
            .path("fields")
            .valueStream()
            .map(
                field ->
                    new FieldSpec(
                        field.path("name").asText(),
                        FieldType.valueOf(field.path("type").asText().toUpperCase(Locale.ROOT)),
                        field.path("length").asInt(field.path("nbytes").asInt()),
                        field.path("nullable").asBoolean(),
                        field.path("doc").asText()))
            .toList();
    return MatchedRows.withKept(kept, matched, unmatched, registry.notices()::print);
  }

  /** Names a kept column by its heading, or by its place if a list of headings could not. */
  private String keptName(int index) {
    String heading = heading(kept.get(index));
    boolean plain =
        !heading.contains(",")
            && kept.stream().filter(column -> heading(column).equals(heading)).count() == 1;
    return plain ? heading : InputColumn.numbered(ROLES.size() + index);
  }

  private String ecsv(List<ListedTarget> batch) throws IOException {
    List<InputColumn> columns = Stream.concat(ROLES.stream(), kept.stream()).toList();
    StringBuilder text = new StringBuilder(START);
    for (InputColumn column : columns) {
      String type =
          switch (Objects.requireNonNull(column.type())) {
            case LONG -> "int64";
            case DOUBLE -> "float64";
            case BOOLEAN -> "bool";
            case STRING, DOUBLES -> "string";
          };
      // JSON is YAML.
      text.append("# - ")
          .append(
              JSON.writeValueAsString(
                  Map.of(
                      "name",
                      heading(column),
                      "datatype",
                      type,
                      "unit",
                      column.unit(),
                      "description",
                      oneLine(column.description()))))
          .append('\n');
    }
    CSVPrinter rows = new CSVPrinter(text, CSVFormat.RFC4180);
    rows.printRecord(Lists.transform(columns, TargetUpload::heading));
    for (ListedTarget target : batch) {
      Map<String, @Nullable Object> position = Positions.toTree(target.position());
      rows.printRecord(
          Stream.concat(
                  Arrays.stream(ColumnRole.values()).map(role -> position.get(role.toString())),
                  Arrays.stream(target.values(kept)))
              .toList());
    }
    return text.toString();
  }

  private static String heading(InputColumn column) {
    return oneLine(column.name());
  }

  private static String oneLine(String text) {
    return CharMatcher.javaIsoControl().or(LineBreaks.ANY).replaceFrom(text, ' ').strip();
  }

  private static InputColumn own(ColumnRole role, CellType type, String unit) {
    return new InputColumn(OWN + role, type, unit, "", "", "", "");
  }
}
