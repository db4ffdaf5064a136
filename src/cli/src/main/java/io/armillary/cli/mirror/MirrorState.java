package io.armillary.cli.mirror;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.hash.Hashing;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.cli.butler.KeyRange;
import io.armillary.cli.butler.RangeDigest;
import io.armillary.cli.console.Failure;
import io.armillary.cli.console.Terminal;
import io.armillary.cli.host.SavedText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The digests of the ranges that a server is known to hold. They hold good only for one universe of
 * the source, and for as long as the server takes a cursor from just after they were sent. To lose
 * them costs one full pass.
 */
final class MirrorState {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** No range has this digest, since none is empty. */
  private static final RangeDigest UNKNOWN = new RangeDigest(0, 0);

  private final SavedText file;
  private final Map<String, Map<KeyRange, RangeDigest>> elements = new TreeMap<>();
  private String universe = "";
  private @Nullable String cursor;
  private boolean unsaved;
  private boolean complained;

  MirrorState(Path path) {
    file = new SavedText(path);
    try {
      JsonNode saved = JSON.readTree(file.read().orElse("{}"));
      saved
          .path("elements")
          .forEachEntry(
              (element, ranges) -> {
                Map<KeyRange, RangeDigest> known = change(element);
                ranges.forEach(
                    range ->
                        known.put(
                            new KeyRange(
                                range.path(0).asText(),
                                range.path(1).asLong(),
                                range.path(2).asText()),
                            new RangeDigest(range.path(3).asLong(), range.path(4).asLong())));
              });
      universe = saved.path("universe").asText();
      cursor = saved.path("cursor").textValue();
    } catch (IOException e) {
      Terminal.log("Cannot read " + path + ", so everything is compared again.");
    }
  }

  Optional<String> cursor() {
    return Optional.ofNullable(cursor);
  }

  void moveTo(String next) {
    unsaved |= !next.equals(cursor);
    cursor = next;
  }

  void forget() {
    elements.clear();
    unsaved = true;
  }

  /** Forgets everything if the source's universe has changed, since its ranges may have too. */
  void useUniverse(String text) {
    String digest = Hashing.sha256().hashString(text, UTF_8).toString();
    if (!digest.equals(universe)) {
      forget();
      universe = digest;
    }
  }

  /** Returns an element's ranges, unless it has never been compared. */
  Optional<Map<KeyRange, RangeDigest>> ranges(DimensionElement element) {
    return Optional.ofNullable(elements.get(element.name()));
  }

  /** Has a range sent again, if it is one of the source's. */
  void doubt(DimensionElement element, KeyRange range) {
    ranges(element).ifPresent(known -> unsaved |= known.replace(range, UNKNOWN) != null);
  }

  void note(DimensionElement element, Map<KeyRange, RangeDigest> sent) {
    change(element.name()).putAll(sent);
  }

  /** Marks an element as compared, and drops the ranges that the source no longer has. */
  void keepOnly(DimensionElement element, Set<KeyRange> present) {
    if (ranges(element).filter(known -> present.containsAll(known.keySet())).isEmpty()) {
      change(element.name()).keySet().retainAll(present);
    }
  }

  /**
   * Saves what has changed. A mirror that cannot do so works all the same until it is restarted.
   */
  void save() {
    if (!unsaved) {
      return;
    }
    ObjectNode saved = JSON.createObjectNode().put("universe", universe).put("cursor", cursor);
    ObjectNode byElement = saved.putObject("elements");
    elements.forEach(
        (element, known) -> {
          ArrayNode ranges = byElement.putArray(element);
          known.forEach(
              (range, digest) ->
                  ranges
                      .addArray()
                      .add(range.governor())
                      .add(range.number())
                      .add(range.prefix())
                      .add(digest.rows())
                      .add(digest.sum()));
        });
    try {
      Files.createDirectories(file.file().toAbsolutePath().getParent());
      file.write(saved.toString());
      unsaved = false;
    } catch (IOException e) {
      if (!complained) {
        Terminal.log(
            "Cannot save "
                + file.file()
                + ": "
                + Failure.reason(e)
                + ". A restart will send everything again.");
      }
      complained = true;
    }
  }

  private Map<KeyRange, RangeDigest> change(String element) {
    unsaved = true;
    return elements.computeIfAbsent(element, first -> new HashMap<>());
  }
}
