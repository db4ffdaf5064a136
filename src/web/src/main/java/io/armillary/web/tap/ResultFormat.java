package io.armillary.web.tap;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import io.armillary.core.format.FlatFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A value of RESPONSEFORMAT.
 *
 * @param mediaType what an answer is labelled as
 * @param standardId its identifier in TAPRegExt, if it has one
 * @param aliases its short names
 */
record ResultFormat(
    FlatFormat writer, String mediaType, @Nullable String standardId, List<String> aliases) {
  private static final String OUTPUT = "ivo://ivoa.net/std/TAPRegExt#output-votable-";
  private static final String VOTABLE = FlatFormat.VOTABLE.mediaType();

  /** The first is the default. */
  static final ImmutableList<ResultFormat> ALL =
      ImmutableList.of(
          new ResultFormat(FlatFormat.VOTABLE, VOTABLE, null, List.of("votable")),
          new ResultFormat(
              FlatFormat.VOTABLE,
              VOTABLE + ";serialization=TABLEDATA",
              OUTPUT + "td",
              List.of("votable/td")),
          new ResultFormat(
              FlatFormat.VOTABLE_BINARY2,
              FlatFormat.VOTABLE_BINARY2.mediaType(),
              OUTPUT + "binary2",
              List.of("votable/b2", "binary2")),
          new ResultFormat(FlatFormat.VOTABLE, XmlDocument.MEDIA_TYPE, null, List.of()),
          plain(FlatFormat.CSV),
          plain(FlatFormat.TSV),
          plain(FlatFormat.FITS),
          plain(FlatFormat.ECSV),
          plain(FlatFormat.PARQUET));

  /** Finds a format by an alias, or by its media type with any of that type's parameters. */
  static ResultFormat named(String name) {
    // A + that is not escaped in an address arrives as a space.
    List<String> wanted = words(name.replace("votable xml", "votable+xml"));
    return ALL.stream()
        .filter(
            format ->
                (wanted.size() == 1 && format.aliases.contains(wanted.get(0)))
                    || (words(format.mediaType).get(0).equals(wanted.get(0))
                        && words(format.mediaType + ";charset=utf-8").containsAll(wanted)))
        .findFirst()
        .orElseThrow(
            () ->
                TapParameters.mustBe(
                    "RESPONSEFORMAT",
                    "one of "
                        + ALL.stream()
                            .flatMap(format -> format.aliases.stream().limit(1))
                            .collect(Collectors.joining(", "))
                        + " or their media types",
                    name));
  }

  /** Returns the media type as a client names it. */
  String requestType() {
    return mediaType.replace(";charset=utf-8", "").replace(";header=present", "");
  }

  private static ResultFormat plain(FlatFormat writer) {
    return new ResultFormat(
        writer, writer.mediaType(), null, List.of(writer.name().toLowerCase(Locale.ROOT)));
  }

  private static List<String> words(String mediaType) {
    return Splitter.on(';').trimResults().splitToList(mediaType.toLowerCase(Locale.ROOT));
  }
}
