package io.armillary.store.entity;

import io.armillary.api.dimension.DimensionRecord;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.table.ElementTable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The generated class of one element, and the way between its instances and records. */
final class EntityClass {
  private final ElementTable table;
  private final Class<?> type;
  private final Constructor<?> constructor;

  /** The attribute of each column and then, if the element has a region, of its sky index entry. */
  private final List<Field> fields = new ArrayList<>();

  EntityClass(ElementTable table, ClassLoader loader, String name) {
    this.table = table;
    try {
      type = loader.loadClass(name);
      constructor = type.getDeclaredConstructor();
      for (String attribute : new EntityNames(table.element()).columns()) {
        fields.add(type.getDeclaredField(attribute));
      }
      if (table.element().spatial().isPresent()) {
        fields.add(type.getDeclaredField(EntityNames.FOOTPRINT));
      }
    } catch (ReflectiveOperationException e) {
      throw notAsGenerated(e);
    }
    constructor.setAccessible(true);
    fields.forEach(field -> field.setAccessible(true));
  }

  Class<?> type() {
    return type;
  }

  String attribute(int column) {
    return fields.get(column).getName();
  }

  DimensionRecord record(Object entity) {
    @Nullable Object[] values = new Object[table.types().size()];
    Arrays.setAll(
        values,
        i ->
            EntityGenerator.isRaw(table, i)
                ? table.types().get(i).fromJdbc(get(entity, i))
                : get(entity, i));
    return table.element().recordType().ofValues(values);
  }

  Object entity(DimensionRecord record, SkyIndex skyIndex) {
    try {
      Object entity = constructor.newInstance();
      int columns = table.types().size();
      for (int i = 0; i < columns; i++) {
        fields
            .get(i)
            .set(
                entity,
                EntityGenerator.isRaw(table, i)
                    ? table.types().get(i).toJdbc(record.get(i))
                    : record.get(i));
      }
      if (fields.size() > columns) {
        fields.get(columns).set(entity, record.region().map(skyIndex::attribute).orElse(null));
      }
      return entity;
    } catch (ReflectiveOperationException e) {
      throw notAsGenerated(e);
    }
  }

  private @Nullable Object get(Object entity, int column) {
    try {
      return fields.get(column).get(entity);
    } catch (IllegalAccessException e) {
      throw notAsGenerated(e);
    }
  }

  private static LinkageError notAsGenerated(ReflectiveOperationException cause) {
    return new LinkageError("An entity is not as it was generated.", cause);
  }
}
