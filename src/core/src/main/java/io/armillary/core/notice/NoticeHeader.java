package io.armillary.core.notice;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Notices as the values of an HTTP header.
 *
 * <p>A value is ASCII: other characters and the percent sign are percent-encoded UTF-8. So is a
 * comma after a full stop or question mark, so that values which a client has joined with commas
 * can be told apart.
 */
public final class NoticeHeader {
  static final String MORE = "There are more notices, which are left out.";

  /** By default nginx refuses an answer whose headers pass 4 kB. */
  private static final int MAX_BYTES = 3000;

  private static final Pattern ESCAPED = Pattern.compile("[^ -~]|%|(?<=[.?]),");
  private static final Pattern JOINT = Pattern.compile("(?<=[.?]), ?");

  private NoticeHeader() {}

  /** Returns a value for each notice that there is room for, and says so if there are others. */
  public static List<String> encode(Notices notices) {
    List<String> values = new ArrayList<>();
    int room = MAX_BYTES;
    boolean more = false;
    for (String notice : notices.list()) {
      String value =
          ESCAPED.matcher(notice).replaceAll(found -> URLEncoder.encode(found.group(), UTF_8));
      int size = Notices.NAME.length() + ": \r\n".length() + value.length();
      if (size > room || notice.equals(MORE)) {
        more = true;
      } else {
        room -= size;
        values.add(value);
      }
    }
    if (more) {
      values.add(MORE);
    }
    return values;
  }

  /**
   * Returns the notices in a header's values, joined or not. A malformed one is left as it came.
   */
  public static List<String> decode(List<String> values) {
    return values.stream().flatMap(JOINT::splitAsStream).map(NoticeHeader::unescape).toList();
  }

  private static String unescape(String value) {
    try {
      return URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException malformed) {
      return value;
    }
  }
}
