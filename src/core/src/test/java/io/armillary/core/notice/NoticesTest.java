package io.armillary.core.notice;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NoticesTest {
  private final Notices notices = new Notices();

  @Test
  void noticeIsOneSentenceOnOneLineAndIsKeptOnce() {
    notices.add(" Read\r\nSet-Cookie: a\u2028\0b");
    notices.add("Read Set-Cookie: a b.");
    assertThat(notices.list()).containsExactly("Read Set-Cookie: a b.");
  }

  @Test
  void headerIsAsciiAndDecodesAlsoWhenItsValuesAreJoined() {
    notices.add("Took 'δ 🔭', not 'Dec., +5%41'.");
    notices.add("Did you mean a, or b?");
    notices.add("Skipped line 3.");
    List<String> values = NoticeHeader.encode(notices);
    assertThat(values)
        .containsExactly(
            "Took '%CE%B4 %F0%9F%94%AD', not 'Dec.%2C +5%2541'.",
            "Did you mean a, or b?", "Skipped line 3.");
    assertThat(NoticeHeader.decode(values)).isEqualTo(notices.list());
    assertThat(NoticeHeader.decode(List.of(String.join(", ", values)))).isEqualTo(notices.list());
  }

  @Test
  void manyLongNoticesAreCutAndSaySo() {
    IntStream.range(0, 1000).forEach(i -> notices.add(i + "x".repeat(5000)));
    assertThat(notices.list())
        .hasSize(13)
        .allMatch(text -> text.length() <= 500)
        .endsWith(NoticeHeader.MORE);
    assertThat(NoticeHeader.encode(notices)).hasSize(6).endsWith(NoticeHeader.MORE);
  }
}
