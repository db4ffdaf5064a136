package io.armillary.store.entity;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.armillary.api.dimension.DimensionRecord;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.table.ElementTable;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The generated class of one element, and the way between its instances and records. */
final class EntityClass {
  private final ElementTable table;
  private final Class<?> type;
  private final List<Field> fields;

  EntityClass(ElementTable table, Class<?> type) {
    this.table = table;
    this.type = type;
    Map<String, Field> byName = Maps.uniqueIndex(Arrays.asList(type.getFields()), Field::getName);
    this.fields =
        IntStream.range(0, byName.size())
            .mapToObj(i -> requireNonNull(byName.get(EntityGenerator.field(i))))
            .toList();
  }

  Class<?> type() {
    return type;
  }

  DimensionRecord record(Object entity) {
    @Nullable Object[] values = new Object[table.types().size()];
    Arrays.setAll(values, i -> table.types().get(i).fromJdbc(get(entity, i)));
    return table.element().recordType().ofValues(values);
  }

  @Nullable Object indexEntry(Object entity) {
    return get(entity, table.types().size());
  }

  Object entity(DimensionRecord record, SkyIndex skyIndex) {
    try {
      Object entity = type.getConstructor().newInstance();
      for (int i = 0; i < fields.size(); i++) {
        fields
            .get(i)
            .set(
                entity,
                i < table.types().size()
                    ? table.types().get(i).toJdbc(record.get(i))
                    : record.region().map(skyIndex::attribute).orElse(null));
      }
      return entity;
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("A generated entity is not public.", e);
    }
  }

  private @Nullable Object get(Object entity, int column) {
    try {
      return fields.get(column).get(entity);
    } catch (IllegalAccessException e) {
      throw new LinkageError("A generated entity is not public.", e);
    }
  }
}
