package io.armillary.core.tap;

import io.armillary.core.format.AnswerColumn;
import io.armillary.core.text.Messages;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.core.text.YamlStream;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A file that says which records are observations, and gives what they lack. See docs/tap.md. */
public final class ObservationMapping {
  /** The mapping that publishes nothing. */
  public static final ObservationMapping NONE = new ObservationMapping(new ParsedValue("", null));

  private static final String ROWS = "rows";
  private static final String BOTH = "both";
  private static final String WAVELENGTHS = "wavelengths_nm";

  private final ParsedValue root;

  private ObservationMapping(ParsedValue root) {
    this.root = root;
  }

  /**
   * Reads a mapping, and checks all of it that needs no universe.
   *
   * @throws IllegalArgumentException with a sentence that names the fault
   */
  public static ObservationMapping read(TextSource source) {
    try (Reader reader = source.open()) {
      YamlStream stream = new YamlStream(reader);
      ParsedValue root = new ParsedValue("", stream.read());
      stream.finish();
      check(root);
      return new ObservationMapping(root);
    } catch (NoSuchFileException e) {
      throw new IllegalArgumentException(
          Messages.cannot("read the TAP mapping", "there is no file " + e.getFile()), e);
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(Messages.cannot("read the TAP mapping", e), e);
    }
  }

  /** Returns the models that the mapping has a part for. */
  public List<ObservationModel> models() {
    return Stream.of(ObservationModel.values())
        .filter(model -> !root.get(model.table()).isAbsent())
        .toList();
  }

  /**
   * Returns a view for each model.
   *
   * @throws IllegalArgumentException if the mapping names what the registry's tables lack
   */
  public List<PublishedTable> views(List<PublishedTable> registry) {
    try {
      return models().stream().map(model -> view(model, ElementColumns.of(registry))).toList();
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(Messages.cannot("use the TAP mapping", e), e);
    }
  }

  private PublishedTable view(ObservationModel model, Map<String, ElementColumns> elements) {
    ParsedValue own = root.get(model.table());
    Map<String, ParsedValue> given = new HashMap<>(root.get(BOTH).members());
    given.putAll(own.members());
    return new ObservationView(
            new MappedValues(elements, own.get(ROWS)), given, root.get(WAVELENGTHS))
        .table(model);
  }

  private static void check(ParsedValue root) {
    List<String> parts = new ArrayList<>(List.of(BOTH, WAVELENGTHS));
    Set<String> anyColumn = new LinkedHashSet<>();
    Stream.of(ObservationModel.values()).map(ObservationModel::table).forEach(parts::add);
    root.only(parts);
    if (new ObservationMapping(root).models().isEmpty()) {
      throw new IllegalArgumentException("it has neither obscore nor obsplan");
    }
    for (ObservationModel model : ObservationModel.values()) {
      // The region is that of the rows, whose index serves it.
      List<String> names =
          model.columns().stream()
              .filter(column -> column.xtype() == null)
              .map(AnswerColumn::name)
              .toList();
      anyColumn.addAll(names);
      ParsedValue own =
          root.get(model.table()).only(Stream.concat(names.stream(), Stream.of(ROWS)).toList());
      for (String name : model.required()) {
        if (!own.isAbsent() && own.get(name).isAbsent() && root.get(BOTH).get(name).isAbsent()) {
          throw new IllegalArgumentException(
              own.get(name).path() + " is missing, and " + model.title() + " allows no null there");
        }
      }
    }
    root.get(BOTH).only(anyColumn);
  }
}
