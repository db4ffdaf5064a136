package io.armillary.store.entity;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.DimensionUniverse;
import io.armillary.api.dimension.FieldSpec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.SourceVersion;

/**
 * The Java names of one element's entity: {@code Visit} for visit, with {@code exposureTime} for
 * exposure_time. A parent's name goes to the association, and its key is {@code dayObsId}.
 */
final class EntityNames {
  static final String PACKAGE = "io.armillary.entities";
  static final String FOOTPRINT = "footprint";

  private final Set<String> taken = new HashSet<>(Set.of(FOOTPRINT));
  private final List<String> columns = new ArrayList<>();

  EntityNames(DimensionElement element) {
    List<FieldSpec> fields = element.recordType().fields();
    for (int i = 0; i < fields.size(); i++) {
      String name = fields.get(i).name();
      boolean ofParent =
          i < element.dimensions().size() && !element.dimensions().get(i).equals(element);
      columns.add(
          claim(ofParent ? name + "_" + element.dimensions().get(i).primaryKey().name() : name));
    }
  }

  /**
   * Returns the simple name of each element's class. None is another's with {@code Key} after it.
   */
  static Map<DimensionElement, String> ofClasses(DimensionUniverse universe) {
    Set<String> taken = new HashSet<>();
    Map<DimensionElement, String> names = new LinkedHashMap<>();
    for (DimensionElement element : universe.elements()) {
      String name = capitalized(camelCase(element.name()));
      // Some file systems ignore case.
      while (taken.contains(Ascii.toLowerCase(name))
          || taken.contains(Ascii.toLowerCase(name) + "key")) {
        name += "_";
      }
      taken.addAll(List.of(Ascii.toLowerCase(name), Ascii.toLowerCase(name) + "key"));
      names.put(element, name);
    }
    return names;
  }

  static String capitalized(String name) {
    return Ascii.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  /** Returns the attribute of each of the record's fields. */
  List<String> columns() {
    return columns;
  }

  /** Returns a new attribute's name, with underscores after it if Java or this entity has it. */
  String claim(String snakeCase) {
    String camel = camelCase(snakeCase);
    String name = Ascii.toLowerCase(camel.charAt(0)) + camel.substring(1);
    while (SourceVersion.isKeyword(name) || !taken.add(name)) {
      name += "_";
    }
    return name;
  }

  private static String camelCase(String name) {
    return Splitter.on('_')
        .omitEmptyStrings()
        .splitToStream(name)
        .map(EntityNames::capitalized)
        .collect(joining());
  }
}
