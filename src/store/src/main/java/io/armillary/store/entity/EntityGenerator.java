package io.armillary.store.entity;

import io.armillary.api.dimension.DimensionElement;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.ElementTable;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.description.annotation.AnnotationDescription;
import net.bytebuddy.description.modifier.TypeManifestation;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.loading.ByteArrayClassLoader;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.Subselect;
import org.hibernate.type.SqlTypes;

/** Makes an annotated entity class for each element, with one public field for each column. */
final class EntityGenerator {
  private final ClassLoader loader =
      new ByteArrayClassLoader(EntityGenerator.class.getClassLoader(), false, Map.of());
  private final SkyIndex skyIndex;

  EntityGenerator(SkyIndex skyIndex) {
    this.skyIndex = skyIndex;
  }

  /** Returns the field of a column. The sky index's comes after the record's. */
  static String field(int column) {
    return "column" + column;
  }

  ClassLoader loader() {
    return loader;
  }

  Class<?> generate(ElementTable table) {
    DimensionElement element = table.element();
    DynamicType.Builder<Object> entity =
        new ByteBuddy(ClassFileVersion.JAVA_V17)
            .subclass(Object.class)
            .name("io.armillary.entities.Record_" + element.name())
            .modifiers(Visibility.PUBLIC, TypeManifestation.FINAL)
            .implement(Serializable.class)
            .withHashCodeEquals()
            .annotateType(annotation(Entity.class).build())
            .annotateType(
                element.hasOwnTable()
                    ? List.of(
                        annotation(jakarta.persistence.Table.class)
                            .define("name", Sql.name(element.name()).toString())
                            .build())
                    : List.of(
                        annotation(Subselect.class)
                            .define("value", table.viewQuery().toString())
                            .build(),
                        annotation(Immutable.class).build()));
    int count = table.columns().size();
    for (int i = 0; i < count; i++) {
      List<AnnotationDescription> marks = column(table.columns().get(i));
      if (i < element.required().size()) {
        marks.add(annotation(Id.class).build());
      }
      if (table.types().get(i) == SqlType.TIMESPAN) {
        marks.add(
            annotation(ColumnTransformer.class).define("write", "cast(? as int8range)").build());
      }
      entity =
          entity
              .defineField(field(i), table.types().get(i).jdbcClass(), Visibility.PUBLIC)
              .annotateField(marks);
    }
    if (element.spatial().isPresent()) {
      List<AnnotationDescription> marks = column(skyIndex.column());
      if (skyIndex.attributeClass() != Long.class) {
        marks.add(annotation(JdbcTypeCode.class).define("value", SqlTypes.GEOGRAPHY).build());
      }
      entity =
          entity
              .defineField(field(count), skyIndex.attributeClass(), Visibility.PUBLIC)
              .annotateField(marks);
    }
    try (DynamicType.Unloaded<Object> made = entity.make()) {
      return made.load(
              (ByteArrayClassLoader) loader,
              net.bytebuddy.dynamic.loading.InjectionClassLoader.Strategy.INSTANCE)
          .getLoaded();
    }
  }

  private static List<AnnotationDescription> column(String name) {
    return new ArrayList<>(
        List.of(annotation(Column.class).define("name", Sql.name(name).toString()).build()));
  }

  private static AnnotationDescription.Builder annotation(Class<? extends Annotation> type) {
    return AnnotationDescription.Builder.ofType(type);
  }
}
