package io.armillary.core.adql;

import io.armillary.core.algebra.Scalar;
import io.armillary.core.format.AnswerColumn;

/** A column that a query can name or show. */
record NamedScalar(AnswerColumn info, Scalar value) {
  /** Returns a computed column, of which only the type is known. */
  static NamedScalar of(String name, Scalar value) {
    return new NamedScalar(value.type().column(name), value);
  }

  String name() {
    return info.name();
  }

  NamedScalar named(String name) {
    return new NamedScalar(info.withName(name), value);
  }
}
