package io.armillary.core.record;

import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.value.Hash;
import io.armillary.api.value.Region;
import io.armillary.api.value.Timespan;
import io.armillary.core.parquet.ParquetColumn;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.time.ButlerTimes;
import io.armillary.core.time.TimeScale;
import io.armillary.core.time.TimeText;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the value of a field from JSON, YAML, Parquet or a table's cell. */
public final class FieldValues {
  private static final List<String> REGION_KEYS = List.of("encoded", "pos");
  private static final List<String> TIMESPAN_KEYS = List.of("begin", "end", "scale");

  private FieldValues() {}

  /**
   * Returns a node's value as a field of some type holds it.
   *
   * @throws IllegalArgumentException naming the node, if it is not of that type
   */
  public static @Nullable Object read(FieldType type, ParsedValue node) {
    Object given = node.value();
    if (given == null || type.javaType().isInstance(given)) {
      return given;
    }
    return switch (type) {
      case INT -> node.integer();
      case FLOAT -> node.number();
      case BOOL -> node.flag();
      case STRING -> node.string();
      case HASH -> node.naming(() -> Hash.fromHex(node.string()));
      case REGION -> node.naming(() -> region(node));
      case TIMESPAN -> timespan(node);
    };
  }

  /** Reads the keys of a data ID, which need not be complete, by dimension name. */
  public static Map<String, Object> keys(DimensionUniverse universe, ParsedValue dataId) {
    Map<String, Object> keys = new LinkedHashMap<>();
    dataId
        .members()
        .forEach(
            (name, node) -> {
              FieldType type = universe.dimension(name).primaryKey().type();
              Object key = read(type, node);
              if (key == null) {
                throw node.mustBe("of type " + type);
              }
              keys.put(name, key);
            });
    return keys;
  }

  private static Region region(ParsedValue node) {
    if (node.value() instanceof Hash binary) {
      return Region.decode(binary.bytes());
    }
    if (!(node.value() instanceof Map)) {
      return Region.fromPos(node.string());
    }
    ParsedValue encoded = node.only(REGION_KEYS).get("encoded");
    if (!encoded.isAbsent()) {
      return Region.decode(bytes(encoded));
    }
    if (node.get("pos").isAbsent()) {
      throw new IllegalArgumentException("give encoded or pos, or leave the region null");
    }
    return Region.fromPos(node.get("pos").string());
  }

  private static byte[] bytes(ParsedValue hex) {
    if (hex.value() instanceof Hash binary) {
      return binary.bytes();
    }
    String digits = hex.string();
    try {
      return HexFormat.of().parseHex(digits);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(hex.path() + " must be pairs of hex digits", e);
    }
  }

  private static Timespan timespan(ParsedValue node) {
    List<String> counts = ParquetColumn.BOUNDS;
    if (!node.get(counts.get(0)).isAbsent()) {
      return ButlerTimes.ofArrow(
          node.only(counts).get(counts.get(0)).integer(), node.get(counts.get(1)).integer());
    }
    ParsedValue named = node.only(TIMESPAN_KEYS).get("scale");
    TimeScale scale = named.isAbsent() ? null : named.naming(() -> TimeScale.named(named.string()));
    long begin = bound(node.get("begin"), scale, Timespan.NO_BEGIN);
    long end = bound(node.get("end"), scale, Timespan.NO_END);
    if (begin > end) {
      throw new IllegalArgumentException(node.path() + " ends before it begins");
    }
    return new Timespan(begin, end);
  }

  private static long bound(ParsedValue time, @Nullable TimeScale scale, long ifNull) {
    return time.isAbsent() ? ifNull : time.naming(() -> TimeText.iso(time.string(), scale));
  }
}
