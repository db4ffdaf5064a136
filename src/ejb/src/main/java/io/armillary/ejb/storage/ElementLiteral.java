package io.armillary.ejb.storage;

import io.armillary.api.storage.Element;
import jakarta.enterprise.util.AnnotationLiteral;

/** The qualifier of one element's events. */
@SuppressWarnings({
  "BadAnnotationImplementation",
  "ClassExplicitlyAnnotation"
}) // AnnotationLiteral has equals and hashCode.
final class ElementLiteral extends AnnotationLiteral<Element> implements Element {
  private static final long serialVersionUID = 1L;

  private final String name;

  ElementLiteral(String name) {
    this.name = name;
  }

  @Override
  public String value() {
    return name;
  }
}
