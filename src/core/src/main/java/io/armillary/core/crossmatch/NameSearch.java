package io.armillary.core.crossmatch;

import com.google.common.collect.Lists;
import io.armillary.core.table.CellText;
import io.armillary.core.table.InputRow;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the columns that give the names of a list's targets. */
final class NameSearch {
  /** The headings of a name that stand in for one another, the likeliest first. */
  private static final List<String> COMMON_NAMES =
      List.of("name", "id", "target", "targetname", "object", "objectid", "source", "sourceid");

  private static final List<String> CATALOGUE_NAMES =
      List.of(
          "mainid",
          "objectname",
          "objname",
          "sourcename",
          "srcname",
          "iauname",
          "designation",
          "targetid",
          "objid",
          "identifier",
          "plname",
          "hostname",
          "starname",
          "tnsname",
          "targname",
          "diaobjectid",
          "specobjid",
          "srcid",
          "oid",
          "ticid",
          "obsid",
          "jname",
          "psrj",
          "star",
          "galaxy",
          "cluster",
          "planet",
          "pulsar",
          "transient",
          "event",
          "sn",
          "label",
          "number");
  private static final Pattern LIKE_A_NAME =
      Pattern.compile(
          "name|id|ident|desig|hip|hd|hr|tic|kic|kepid|epic|toi|koi|ngc|pgc|ugc|2mass|allwise|sdss");

  /** Every heading that is known to be that of a name. */
  static final List<String> HEADINGS =
      Stream.concat(COMMON_NAMES.stream(), CATALOGUE_NAMES.stream()).toList();

  private NameSearch() {}

  /** Returns the columns that give the names, by their UCDs and headings. */
  static List<ListColumn> likeliest(List<ListColumn> columns, Consumer<String> notices) {
    List<ListColumn> main =
        columns.stream()
            .filter(column -> column.ucd().matches("meta\\.id;(.*;)?meta\\.main.*"))
            .toList();
    List<ListColumn> common = ListColumn.headed(columns, COMMON_NAMES);
    List<ListColumn> likely =
        Stream.of(main, common, ListColumn.headed(columns, CATALOGUE_NAMES))
            .flatMap(List::stream)
            .distinct()
            .toList();
    if (likely.size() > 1) {
      notices.accept(
          "The names were read from "
              + likely.get(0)
              + ", not from "
              + ListColumn.show(likely.subList(1, likely.size()))
              + ". To use another column, choose with name_column.");
    }
    if (!likely.isEmpty()) {
      return main.isEmpty() && !common.isEmpty() ? common : likely.subList(0, 1);
    }
    Stream<ListColumn> first =
        columns.stream()
            .filter(column -> !column.plain().isEmpty() && !column.plain().equals("unnamed0"))
            .limit(1)
            .filter(column -> LIKE_A_NAME.matcher(column.lastWord()).matches());
    List<ListColumn> guess =
        Stream.concat(
                columns.stream().filter(column -> column.ucd().matches("meta\\.id(;.*)?")), first)
            .limit(1)
            .toList();
    guess.forEach(
        column ->
            notices.accept(
                "The names were read from "
                    + column
                    + ". To use another column, choose with name_column."));
    return guess;
  }

  /** The name is what comes before the place, or else the first text after it. */
  static List<ListColumn> guessed(List<ListColumn> columns, PlaceColumns place, InputRow row) {
    List<ListColumn> used = Lists.transform(place.coordinates(), Coordinate::column);
    List<ListColumn> others = columns.stream().filter(column -> !used.contains(column)).toList();
    return Stream.concat(
            others.stream()
                .filter(
                    column ->
                        !CellText.isBlank(column.cell(row).value())
                            && !CellText.isNumeric(String.valueOf(column.cell(row).value()))),
            others.stream().filter(column -> column.index() < used.get(0).index()))
        .limit(1)
        .toList();
  }
}
