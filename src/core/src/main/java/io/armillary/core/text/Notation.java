package io.armillary.core.text;

/** Where untyped text comes from, which decides how its numbers may be written. */
public enum Notation {
  /** An unquoted scalar of YAML 1.1, in which 010 is octal and 1_000, 0x1F and .inf are numbers. */
  YAML,
  /** A parameter of a URL or a value on the command line: plain decimal, with no grouping. */
  ARGUMENT,
  /** A cell between commas or bars. In 1,234 the comma separates thousands. */
  COMMA_TABLE,
  /** A cell between semicolons. In 1,234 the comma is a decimal mark. */
  SEMICOLON_TABLE,
  /** A cell between tabs, which give no hint of what the comma in 1,234 is. */
  TAB_TABLE
}
