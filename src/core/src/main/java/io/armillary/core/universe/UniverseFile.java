package io.armillary.core.universe;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Maps;
import com.google.common.io.Resources;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.ElementDefinition;
import io.armillary.api.dimension.FieldSpec;
import io.armillary.api.dimension.FieldType;
import io.armillary.api.dimension.SkyPixSystem;
import io.armillary.api.dimension.TopologicalFamily;
import io.armillary.api.dimension.TopologicalSpace;
import io.armillary.api.dimension.UniverseDefinition;
import io.armillary.api.dimension.Words;
import io.armillary.api.error.InvalidUniverseException;
import io.armillary.core.text.Json;
import io.armillary.core.text.Messages;
import io.armillary.core.text.ParsedValue;
import io.armillary.core.text.TextSource;
import io.armillary.core.text.YamlStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the Butler's dimensions.yaml, in its older and newer spellings, and its JSON form. */
public final class UniverseFile {
  /** The namespace of a file that names none. */
  public static final String STANDARD_NAMESPACE = "daf_butler";

  private static final List<String> ELEMENT_KEYS =
      List.of(
          "doc",
          "keys",
          "metadata",
          "requires",
          "implies",
          "governor",
          "storage",
          "is_cached",
          "implied_union_target",
          "always_join",
          "populated_by");
  private static final Map<String, String> BUILT_IN_STORAGE =
      Map.of(
          "TableDimensionRecordStorage",
          ElementDefinition.TABLE,
          "BasicGovernorDimensionRecordStorage",
          ElementDefinition.GOVERNOR,
          "CachingDimensionRecordStorage",
          ElementDefinition.CACHING,
          "QueryDimensionRecordStorage",
          ElementDefinition.VIEW);
  private static final Map<String, SkyPixSystem.Scheme> SCHEMES =
      Map.of(
          "HtmPixelization",
          SkyPixSystem.Scheme.HTM,
          "HealpixPixelization",
          SkyPixSystem.Scheme.HEALPIX);

  private static final Pattern JSON = Pattern.compile("\\s*\\{\\s*\"");

  private UniverseFile() {}

  /** Returns the text of the standard universe. */
  public static String standardText() {
    try {
      return Resources.toString(
          Resources.getResource(UniverseFile.class, "dimensions.yaml"), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the text of a file, whatever its encoding. */
  public static String text(Path file) {
    try {
      return TextSource.of(file).read();
    } catch (IOException e) {
      throw new InvalidUniverseException(
          Messages.cannot(
              "read the universe " + file,
              Files.exists(file)
                  ? String.valueOf(TextSource.failure(e).getMessage())
                  : "there is no such file"),
          e);
    }
  }

  public static DimensionUniverse parse(String text) {
    try {
      ParsedValue root = JSON.matcher(text).lookingAt() ? Json.read(text) : yaml(text);
      if (root.get("elements").isAbsent()) {
        throw root.get("elements").mustBe("a mapping");
      }
      String namespace = root.get("namespace").string(STANDARD_NAMESPACE);
      List<ElementDefinition> elements = new ArrayList<>();
      root.get("elements")
          .members()
          .forEach((name, node) -> elements.add(element(namespace, name, node)));
      return DimensionUniverse.of(
          new UniverseDefinition(
              namespace,
              root.get("version").smallInteger(0),
              root.get("skypix").get("common").optionalString(),
              systems(root.get("skypix")),
              elements,
              families(root.get("topology"))));
    } catch (IllegalArgumentException e) {
      throw new InvalidUniverseException(Messages.cannot("read the universe", e), e);
    }
  }

  private static ParsedValue yaml(String text) {
    YamlStream stream = new YamlStream(new StringReader(text));
    ParsedValue root = new ParsedValue("", stream.read());
    stream.finish();
    return root;
  }

  private static List<SkyPixSystem> systems(ParsedValue skypix) {
    Map<String, ParsedValue> nodes = skypix.members();
    nodes.keySet().removeAll(List.of("common", "systems"));
    nodes.putAll(skypix.get("systems").members());
    List<SkyPixSystem> systems = new ArrayList<>();
    nodes.forEach(
        (name, node) -> {
          SkyPixSystem.Scheme scheme = SCHEMES.get(simpleName(node.get("class").string()));
          if (scheme == null) {
            throw node.get("class").mustBe("HtmPixelization or HealpixPixelization");
          }
          systems.add(
              new SkyPixSystem(
                  name, scheme, node.get("max_level").smallInteger(scheme.maxLevel())));
        });
    return systems;
  }

  private static List<TopologicalFamily> families(ParsedValue topology) {
    List<TopologicalFamily> families = new ArrayList<>();
    topology.only(List.of("spatial", "temporal"));
    for (TopologicalSpace space : TopologicalSpace.values()) {
      topology
          .get(space.name().toLowerCase(Locale.ROOT))
          .members()
          .forEach(
              (name, members) ->
                  families.add(new TopologicalFamily(name, space, members.strings())));
    }
    return families;
  }

  private static ElementDefinition element(String namespace, String name, ParsedValue node) {
    // The Butler ignores keys that it does not know, so only a likely typing error is refused.
    node.only(
        Stream.concat(
                ELEMENT_KEYS.stream(),
                node.members().keySet().stream()
                    .filter(key -> Words.suggest(key, ELEMENT_KEYS).isEmpty()))
            .toList());
    String viewOf = node.get("implied_union_target").optionalString();
    List<String> storage = new ArrayList<>();
    Map<String, Map<String, Object>> config = new HashMap<>();
    for (ParsedValue layer = node.get("storage"); !layer.isAbsent(); layer = layer.get("nested")) {
      String cls = layer.get("cls").string();
      storage.add(BUILT_IN_STORAGE.getOrDefault(simpleName(cls), cls));
      Map<String, Object> own = new HashMap<>(plainMembers(layer));
      own.keySet().removeAll(List.of("cls", "nested", "view_of"));
      if (!own.isEmpty() && !BUILT_IN_STORAGE.containsKey(simpleName(cls))) {
        config.put(cls, Map.copyOf(own));
      }
      viewOf = layer.get("view_of").isAbsent() ? viewOf : layer.get("view_of").string();
    }
    boolean governor = node.get("governor").flag() || storage.contains(ElementDefinition.GOVERNOR);
    if (governor) {
      storage.removeAll(List.of(ElementDefinition.CACHING, ElementDefinition.TABLE));
    } else if (node.get("is_cached").flag() && !storage.contains(ElementDefinition.CACHING)) {
      storage.add(0, ElementDefinition.CACHING);
    }
    String innermost =
        governor
            ? ElementDefinition.GOVERNOR
            : viewOf != null ? ElementDefinition.VIEW : ElementDefinition.TABLE;
    if (!storage.contains(innermost)) {
      storage.add(innermost);
    }
    return new ElementDefinition(
        name,
        node.get("doc").string("").strip(),
        fields(node.get("keys")),
        metadata(namespace, node.get("metadata")),
        node.get("requires").strings(),
        node.get("implies").strings(),
        node.get("always_join").flag(),
        node.get("populated_by").optionalString(),
        viewOf,
        storage,
        config);
  }

  /** Returns a mapping with every scalar as its text, and without its nulls. */
  private static Map<String, Object> plainMembers(ParsedValue mapping) {
    return Map.copyOf(
        Maps.transformValues(
            Maps.filterValues(mapping.members(), member -> !member.isAbsent()),
            UniverseFile::plain));
  }

  private static Object plain(ParsedValue node) {
    if (node.value() instanceof List) {
      return node.items().stream().map(UniverseFile::plain).toList();
    }
    return node.value() instanceof Map ? plainMembers(node) : String.valueOf(node.value());
  }

  /**
   * The Butler's databases do not enforce {@code nullable: false}, so records of the universes that
   * it publishes may have a null in any metadata field. Other universes get what they declare.
   */
  private static List<FieldSpec> metadata(String namespace, ParsedValue list) {
    return namespace.equals(STANDARD_NAMESPACE)
        ? fields(list).stream()
            .map(
                field ->
                    new FieldSpec(field.name(), field.type(), field.length(), true, field.doc()))
            .toList()
        : fields(list);
  }

  private static List<FieldSpec> fields(ParsedValue list) {
    return list.items().stream().map(UniverseFile::field).toList();
  }

  private static FieldSpec field(ParsedValue node) {
    String typeName = node.get("type").string();
    FieldType type =
        Stream.of(FieldType.INT, FieldType.FLOAT, FieldType.BOOL, FieldType.STRING, FieldType.HASH)
            .filter(known -> known.toString().equals(typeName))
            .findFirst()
            .orElseThrow(() -> node.get("type").mustBe("int, float, bool, string or hash"));
    return new FieldSpec(
        node.get("name").string(),
        type,
        node.get(type == FieldType.HASH ? "nbytes" : "length").smallInteger(0),
        node.get("nullable").isAbsent() || node.get("nullable").flag(),
        node.get("doc").string("").strip());
  }

  private static String simpleName(String dotted) {
    return dotted.substring(dotted.lastIndexOf('.') + 1);
  }
}
