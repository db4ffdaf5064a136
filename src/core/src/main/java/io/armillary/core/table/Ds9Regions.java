package io.armillary.core.table;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.io.CharSource;
import io.armillary.api.dimension.Words;
import io.armillary.core.text.UntypedText;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A region file of DS9, as a row for each region: its label, its centre and a circle's radius. A
 * region with no centre, such as a polygon, has no position.
 */
final class Ds9Regions implements InputRows {
  private static final String FRAMES =
      "icrs|fk5|j2000|fk4|b1950|galactic|ecliptic|image|physical|linear|amplifier|detector|wcs[a-z]?";
  private static final Pattern START =
      Pattern.compile(
          "(?im)\\A\\s*# Region file format|^("
              + FRAMES
              + ") *(;|$)\\s*+[+-]?(circle|point|ellipse|box|annulus|polygon)\\b|^global \\w+=");
  private static final Pattern FRAME = Pattern.compile("(?i)" + FRAMES);
  private static final Pattern REGION =
      Pattern.compile("(?i)([+-]?) *(?:[a-z]+ +(?=point))?([a-z]+)[ (]++([^)]*+).*");
  private static final Pattern LABEL =
      Pattern.compile("\\btext *= *(?:\\{([^}]*+)}?|\"([^\"]*+)\"|'([^']*+)')");
  private static final Splitter ARGUMENTS =
      Splitter.on(CharMatcher.anyOf(", \t")).omitEmptyStrings();
  private static final Set<String> CENTRED =
      Set.of("point", "circle", "ellipse", "box", "annulus", "text", "panda", "epanda", "bpanda");

  private final TextLines lines;
  private final Deque<InputRow> ready = new ArrayDeque<>();

  /** What DS9 assumes until a line says otherwise. */
  private String frame = "physical";

  private @Nullable String frameOfRows;
  private boolean hasCircles;
  private boolean hasOutlines;

  private Ds9Regions(TextLines lines) {
    this.lines = lines;
  }

  static boolean recognizes(String head) {
    return START.matcher(head).find();
  }

  static InputTable open(CharSource text) throws IOException {
    Ds9Regions all = new Ds9Regions(new TextLines(text));
    try (all) {
      while (all.next() != null) {
        // The columns depend on what the whole file holds.
      }
    }
    String frame = Objects.requireNonNullElse(all.frameOfRows, "icrs");
    boolean galactic = frame.equals("galactic");
    List<InputColumn> columns = new ArrayList<>();
    columns.add(InputColumn.of("name", CellType.STRING, "", ""));
    columns.add(InputColumn.of(galactic ? "l" : "ra").withFrame(frame));
    columns.add(InputColumn.of(galactic ? "b" : "dec").withFrame(frame));
    if (all.hasCircles) {
      columns.add(InputColumn.of("radius", CellType.DOUBLE, "deg", ""));
    }
    Ds9Regions rows = new Ds9Regions(new TextLines(text));
    rows.hasCircles = all.hasCircles;
    return new InputTable("DS9 regions", columns, 0, rows)
        .noting(
            all.hasOutlines
                ? List.of(
                    "Only the centre was read of each region that is neither a point nor a circle.")
                : List.of());
  }

  @Override
  public @Nullable InputRow next() throws IOException {
    while (ready.isEmpty()) {
      String line = lines.next();
      if (line == null) {
        return null;
      }
      int comment = line.indexOf('#');
      List<String> commands =
          Splitter.on(';')
              .trimResults()
              .omitEmptyStrings()
              .splitToList(comment < 0 ? line : line.substring(0, comment));
      try {
        for (int i = 0; i < commands.size() && !line.startsWith("global"); i++) {
          read(commands.get(i), i == commands.size() - 1 ? line : "");
        }
      } catch (IllegalArgumentException e) {
        throw new IllegalArgumentException("line " + lines.number() + ": " + e.getMessage(), e);
      }
    }
    return ready.poll();
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private void read(String command, String properties) {
    if (FRAME.matcher(command).matches()) {
      frame = command.toLowerCase(Locale.ROOT).replaceFirst("fk5|j2000", "icrs");
      return;
    }
    Matcher region = REGION.matcher(command);
    if (!region.matches()) {
      throw new IllegalArgumentException(
          Words.show(command) + " is not a region or a frame of DS9");
    }
    if (!frame.matches("icrs|fk4|b1950|galactic|ecliptic")) {
      throw new IllegalArgumentException(
          "the region is in "
              + frame
              + " coordinates, which need their image; save the regions in icrs or fk5");
    }
    if (frameOfRows != null && !frameOfRows.equals(frame)) {
      throw new IllegalArgumentException(
          "the regions are in two frames, " + frameOfRows + " and " + frame + "; save them in one");
    }
    frameOfRows = frame;
    String shape = region.group(2).toLowerCase(Locale.ROOT);
    List<String> arguments = ARGUMENTS.splitToList(region.group(3));
    boolean circle = shape.equals("circle");
    hasCircles |= circle;
    @Nullable Object[] cells = new Object[hasCircles ? 4 : 3];
    Matcher label = LABEL.matcher(properties);
    if (label.find()) {
      cells[0] =
          Stream.of(1, 2, 3).map(label::group).filter(Objects::nonNull).findFirst().orElse(null);
    }
    // A minus marks what is excluded.
    if (CENTRED.contains(shape) && !region.group(1).equals("-")) {
      if (arguments.size() < (circle ? 3 : 2)) {
        throw new IllegalArgumentException("the " + shape + " has too few numbers");
      }
      cells[1] = coordinate(arguments.get(0));
      cells[2] = coordinate(arguments.get(1));
      if (circle) {
        cells[3] = degrees(arguments.get(2));
      }
      hasOutlines |= !circle && !shape.equals("point") && !shape.equals("text");
    }
    ready.add(InputRow.of(lines.number(), cells));
  }

  private static Object coordinate(String text) {
    return text.endsWith("r") ? (Object) degrees(text) : UntypedText.ofArgument(text);
  }

  private static double degrees(String text) {
    String number = CharMatcher.anyOf("\"'dr").trimTrailingFrom(text);
    String mark = text.substring(number.length());
    return AngleUnit.named(mark.equals("r") ? "rad" : mark)
        .orElse(AngleUnit.DEGREE)
        .toDegrees(UntypedText.ofArgument(number).toDouble());
  }
}
