package io.armillary.api.storage;

import jakarta.enterprise.util.AnnotationLiteral;
import jakarta.inject.Qualifier;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Selects the {@link RecordsInserted} events of one element. */
@Qualifier
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.PARAMETER, ElementType.FIELD})
public @interface Element {
  /** Returns the element's name. */
  String value();

  /** An instance of the qualifier, for selecting an {@code Event}. */
  @SuppressWarnings({
    "BadAnnotationImplementation",
    "ClassExplicitlyAnnotation"
  }) // The superclass has equals.
  final class Selector extends AnnotationLiteral<Element> implements Element {
    private static final long serialVersionUID = 1L;

    private final String name;

    private Selector(String name) {
      this.name = name;
    }

    public static Selector of(String name) {
      return new Selector(name);
    }

    @Override
    public String value() {
      return name;
    }
  }
}
