package io.armillary.api.storage;

import io.armillary.api.error.IncompatibleVersionException;
import java.io.Serializable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The version of a stored schema. */
public record VersionTuple(int major, int minor, int patch) implements Serializable {
  private static final Pattern TEXT = Pattern.compile("(\\d{1,9})\\.(\\d{1,9})\\.(\\d{1,9})");

  /**
   * Reads a version such as {@code 1.0.0}.
   *
   * @throws IncompatibleVersionException if the text has another form
   */
  public static VersionTuple parse(String text) {
    Matcher parts = TEXT.matcher(text);
    if (!parts.matches()) {
      throw new IncompatibleVersionException(
          "Cannot read the schema version '"
              + text
              + "': it is not three numbers with dots between.");
    }
    return new VersionTuple(
        Integer.parseInt(parts.group(1)),
        Integer.parseInt(parts.group(2)),
        Integer.parseInt(parts.group(3)));
  }

  /**
   * Returns whether code of this version can use a stored schema. Reading needs the same major
   * version and a minor one that is no newer; writing needs the same minor version too.
   *
   * @param update true to ask about writing, and false about reading only
   */
  public boolean supports(VersionTuple stored, boolean update) {
    return major == stored.major && (update ? minor == stored.minor : minor >= stored.minor);
  }

  @Override
  public String toString() {
    return major + "." + minor + "." + patch;
  }
}
