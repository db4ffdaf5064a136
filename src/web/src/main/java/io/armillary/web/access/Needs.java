package io.armillary.web.access;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** The role that a route needs. A route without this is a read. */
@Retention(RetentionPolicy.RUNTIME)
@java.lang.annotation.Target(ElementType.METHOD)
public @interface Needs {
  Role value();

  /**
   * Whether a confined writer may call it. The route must then write only through {@code Ingest},
   * as the {@link Guard#author}.
   */
  boolean admitsConfined() default false;
}
