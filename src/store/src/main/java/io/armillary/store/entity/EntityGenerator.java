package io.armillary.store.entity;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import io.armillary.api.dimension.Dimension;
import io.armillary.api.dimension.DimensionElement;
import io.armillary.api.dimension.RecordType;
import io.armillary.store.index.SkyIndex;
import io.armillary.store.sql.Sql;
import io.armillary.store.sql.SqlType;
import io.armillary.store.table.Catalog;
import io.armillary.store.table.ElementTable;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinColumns;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import java.io.Serializable;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.ClassFileVersion;
import net.bytebuddy.description.annotation.AnnotationDescription;
import net.bytebuddy.description.modifier.Visibility;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.dynamic.DynamicType;
import net.bytebuddy.dynamic.scaffold.subclass.ConstructorStrategy;
import net.bytebuddy.implementation.FieldAccessor;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.implementation.MethodCall;
import org.geolatte.geom.Geometry;
import org.hibernate.annotations.ColumnTransformer;
import org.hibernate.annotations.Formula;
import org.hibernate.annotations.Immutable;
import org.hibernate.annotations.JdbcType;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.Subselect;
import org.hibernate.type.SqlTypes;

/** Makes an annotated entity class for each element, and a class for each composite key. */
final class EntityGenerator {
  /** Whom the classes are for. */
  enum Audience {
    /** The store, which updates its own tables through them, sky index entries included. */
    STORE,
    /** Other modules, which only read, see a layer's base too, and follow associations. */
    MODULES
  }

  private final Catalog catalog;
  private final Audience audience;
  private final Map<DimensionElement, String> classNames;
  private final Map<DimensionElement, TypeDescription> entities = new HashMap<>();
  private final Map<String, byte[]> classFiles = new TreeMap<>();

  EntityGenerator(Catalog catalog, Audience audience) {
    this.catalog = catalog;
    this.audience = audience;
    this.classNames = EntityNames.ofClasses(catalog.universe());
    // Parents come first in a universe, so an association's class is made before it is named.
    catalog
        .universe()
        .elements()
        .forEach(element -> entities.put(element, make(entity(catalog.table(element)))));
  }

  /** Returns the bytes of each class, by its full name. */
  Map<String, byte[]> classFiles() {
    return classFiles;
  }

  String className(DimensionElement element) {
    return EntityNames.PACKAGE + "." + classNames.get(element);
  }

  /**
   * Returns whether an attribute holds a column's bytes, as a key must, and not a converted value.
   */
  static boolean isRaw(ElementTable table, int column) {
    return table.types().get(column) == SqlType.HASH
        && column < table.element().dimensions().size();
  }

  private DynamicType.Builder<Object> entity(ElementTable table) {
    DimensionElement element = table.element();
    EntityNames names = new EntityNames(element);
    DynamicType.Builder<Object> entity =
        newClass(className(element), Visibility.PROTECTED).annotateType(mapping(table));
    if (element.required().size() > 1) {
      entity =
          entity.annotateType(
              annotation(IdClass.class).define("value", make(key(table, names))).build());
    }
    for (int i = 0; i < table.columns().size(); i++) {
      entity =
          attribute(entity, names.columns().get(i), type(table, i), columnAnnotations(table, i));
    }
    if (element.spatial().isPresent()) {
      entity = skyIndexEntry(entity);
    }
    return audience == Audience.MODULES ? derivedAttributes(entity, table, names) : entity;
  }

  private List<AnnotationDescription> mapping(ElementTable table) {
    DimensionElement element = table.element();
    boolean isQuery =
        !element.hasOwnTable() || (audience == Audience.MODULES && table.layers().isPresent());
    List<AnnotationDescription> annotations = Lists.newArrayList(annotation(Entity.class).build());
    annotations.add(
        isQuery
            ? annotation(Subselect.class)
                .define("value", Sql.of("SELECT * FROM {} _rows", table.source()).toString())
                .build()
            : annotation(Table.class)
                .define("schema", quoted(catalog.schema()))
                .define("name", quoted(element.name()))
                .build());
    if (isQuery || audience == Audience.MODULES) {
      annotations.add(annotation(Immutable.class).build());
    }
    return annotations;
  }

  private DynamicType.Builder<Object> key(ElementTable table, EntityNames names) {
    DynamicType.Builder<Object> key =
        newClass(className(table.element()) + "Key", Visibility.PUBLIC).withHashCodeEquals();
    Implementation.Composable construct = objectConstructor();
    List<TypeDescription> types = new ArrayList<>();
    for (int i = 0; i < table.keyColumns().size(); i++) {
      types.add(type(table, i));
      key = attribute(key, names.columns().get(i), type(table, i), List.of());
      construct =
          construct.andThen(FieldAccessor.ofField(names.columns().get(i)).setsArgumentAt(i));
    }
    return key.defineConstructor(Visibility.PUBLIC).withParameters(types).intercept(construct);
  }

  private DynamicType.Builder<Object> skyIndexEntry(DynamicType.Builder<Object> entity) {
    SkyIndex index = catalog.skyIndex();
    List<AnnotationDescription> annotations = column(index.column());
    if (index.attributeClass() == Geometry.class) {
      // A module has no need of PostGIS JDBC, whose classes would have to match the pool's driver.
      annotations.add(
          audience == Audience.STORE
              ? annotation(JdbcType.class).define("value", FootprintJdbcType.class).build()
              : annotation(JdbcTypeCode.class).define("value", SqlTypes.GEOGRAPHY).build());
    } else if (audience == Audience.MODULES) {
      return entity;
    }
    return attribute(
        entity,
        EntityNames.FOOTPRINT,
        TypeDescription.ForLoadedType.of(index.attributeClass()),
        annotations);
  }

  /** Adds an association for each parent, and the bounds of a timespan as numbers to compare. */
  private DynamicType.Builder<Object> derivedAttributes(
      DynamicType.Builder<Object> start, ElementTable table, EntityNames names) {
    DimensionElement element = table.element();
    DynamicType.Builder<Object> entity = start;
    for (Dimension parent : element.dimensions()) {
      TypeDescription type = entities.get(parent);
      if (type != null && element.dimensions().containsAll(parent.required())) {
        entity = attribute(entity, names.claim(parent.name()), type, association(table, parent));
      }
    }
    if (element.temporal().isPresent()) {
      for (Map.Entry<String, String> bound :
          ImmutableMap.of("timespan_begin", "lower", "timespan_end", "upper").entrySet()) {
        entity =
            attribute(
                entity,
                names.claim(bound.getKey()),
                TypeDescription.ForLoadedType.of(Long.class),
                List.of(
                    annotation(Formula.class)
                        .define("value", bound.getValue() + "(" + RecordType.TIMESPAN + ")")
                        .build()));
      }
    }
    return entity;
  }

  private List<AnnotationDescription> association(ElementTable table, Dimension parent) {
    AnnotationDescription[] columns =
        parent.required().stream()
            .map(
                key ->
                    annotation(JoinColumn.class)
                        .define("name", quoted(table.keyColumn(key)))
                        .define(
                            "referencedColumnName", quoted(catalog.table(parent).keyColumn(key)))
                        .define("insertable", false)
                        .define("updatable", false)
                        .build())
            .toArray(AnnotationDescription[]::new);
    return List.of(
        annotation(ManyToOne.class)
            .define("fetch", FetchType.LAZY)
            .define("optional", false)
            .build(),
        annotation(JoinColumns.class)
            .defineAnnotationArray(
                "value", TypeDescription.ForLoadedType.of(JoinColumn.class), columns)
            .build());
  }

  private static List<AnnotationDescription> columnAnnotations(ElementTable table, int column) {
    List<AnnotationDescription> annotations = column(table.columns().get(column));
    if (column < table.keyColumns().size()) {
      annotations.add(annotation(Id.class).build());
    }
    SqlType type = table.types().get(column);
    if (!isRaw(table, column)) {
      type.converter()
          .ifPresent(
              converter ->
                  annotations.add(
                      annotation(Convert.class).define("converter", converter).build()));
    }
    if (type == SqlType.TIMESPAN) {
      annotations.add(
          annotation(ColumnTransformer.class).define("write", "cast(? as int8range)").build());
    }
    return annotations;
  }

  private static TypeDescription type(ElementTable table, int column) {
    return TypeDescription.ForLoadedType.of(
        isRaw(table, column)
            ? byte[].class
            : table.element().recordType().fields().get(column).type().javaType());
  }

  private static DynamicType.Builder<Object> attribute(
      DynamicType.Builder<Object> owner,
      String name,
      TypeDescription type,
      List<AnnotationDescription> annotations) {
    return owner
        .defineField(name, type, Visibility.PRIVATE)
        .annotateField(annotations)
        .defineMethod("get" + EntityNames.capitalized(name), type, Visibility.PUBLIC)
        .intercept(FieldAccessor.ofField(name));
  }

  private static DynamicType.Builder<Object> newClass(String name, Visibility ofConstructor) {
    return new ByteBuddy(ClassFileVersion.JAVA_V17)
        .subclass(Object.class, ConstructorStrategy.Default.NO_CONSTRUCTORS)
        .name(name)
        .implement(Serializable.class)
        .defineConstructor(ofConstructor)
        .intercept(objectConstructor());
  }

  private static Implementation.Composable objectConstructor() {
    return MethodCall.invoke(Object.class.getConstructors()[0]);
  }

  private TypeDescription make(DynamicType.Builder<Object> builder) {
    try (DynamicType.Unloaded<Object> made = builder.make()) {
      classFiles.put(made.getTypeDescription().getName(), made.getBytes());
      return made.getTypeDescription();
    }
  }

  private static List<AnnotationDescription> column(String name) {
    return Lists.newArrayList(annotation(Column.class).define("name", quoted(name)).build());
  }

  private static String quoted(String name) {
    return Sql.name(name).toString();
  }

  private static AnnotationDescription.Builder annotation(Class<? extends Annotation> type) {
    return AnnotationDescription.Builder.ofType(type);
  }
}
