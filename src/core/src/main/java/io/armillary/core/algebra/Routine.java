package io.armillary.core.algebra;

/**
 * What a {@link Scalar.Invocation} does. Several of ADQL's spellings may come to one of these. A
 * result that does not exist, such as the root of a negative number, is null.
 */
public enum Routine {
  AND,
  OR,
  NOT,
  EQ,
  NE,
  LT,
  LE,
  GT,
  GE,
  IS_NULL,
  /** Whether the first operand equals any of the others. */
  IN,
  LIKE,
  /** Pairs of a condition and a result, then the result if none holds. */
  CASE,
  COALESCE,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  MOD,
  NEGATE,
  ABS,
  CEILING,
  FLOOR,
  ROUND,
  TRUNCATE,
  DEGREES,
  RADIANS,
  EXP,
  LOG,
  LOG10,
  POWER,
  SQRT,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  ATAN2,
  RAND,
  CONCAT,
  LOWER,
  UPPER,
  /** The first so many characters. */
  PREFIX,
  URL_ENCODE,
  TO_INTEGER,
  TO_DOUBLE,
  TO_TEXT,
  MJD_BEGIN,
  MJD_MIDDLE,
  MJD_END,
  /** A point, a circle or a polygon, from its numbers. */
  FIGURE,
  /** The polygon with some centre, width and height. */
  BOX,
  /** One of a figure's numbers, counted from 0. */
  COORDINATE,
  /** The region of a figure, or of STC-S text. */
  TO_REGION,
  /** A region that holds all points within a distance of a right ascension and declination. */
  SURROUNDINGS,
  CENTER_RA,
  CENTER_DEC,
  CENTROID,
  AREA,
  DIAMETER,
  OVERLAPS,
  WITHIN,
  /** The degrees between two pairs of coordinates. */
  DISTANCE,
  COUNT,
  SUM,
  AVG,
  MIN,
  MAX,
  /** Marks an aggregate's operand, so that each value counts once. */
  DISTINCT;

  /** Returns whether the database cannot compute it. Exact geometry is Java's alone. */
  public boolean needsJava() {
    return switch (this) {
      case URL_ENCODE,
          BOX,
          COORDINATE,
          TO_REGION,
          SURROUNDINGS,
          CENTER_RA,
          CENTER_DEC,
          CENTROID,
          AREA,
          DIAMETER,
          OVERLAPS,
          WITHIN ->
          true;
      default -> false;
    };
  }

  /** Returns whether operands that are constants give a constant. */
  boolean folds() {
    return switch (this) {
      case RAND, COUNT, SUM, AVG, MIN, MAX, DISTINCT -> false;
      default -> true;
    };
  }

  /** Returns whether any null operand makes the result null. */
  boolean isStrict() {
    return switch (this) {
      case AND, OR, IS_NULL, IN, CASE, COALESCE -> false;
      default -> folds();
    };
  }

  public boolean isComparison() {
    return this == EQ || this == NE || this == LT || this == LE || this == GT || this == GE;
  }

  /** Returns the comparison that means the same with its operands swapped. */
  public Routine mirrored() {
    return switch (this) {
      case LT -> GT;
      case LE -> GE;
      case GT -> LT;
      case GE -> LE;
      default -> this;
    };
  }
}
