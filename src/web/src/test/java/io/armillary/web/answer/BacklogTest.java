package io.armillary.web.answer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.armillary.api.error.UnavailableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class BacklogTest {
  private final Backlog backlog = new Backlog(() -> false, new AtomicLong((2L << 30) - 100_000));

  @Test
  void bytesThatTheDiskRefusesAreSentInOrderBeforeTheLastWords() throws IOException {
    ByteArrayOutputStream given = new ByteArrayOutputStream();
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      byte[] block = new byte[8192];
      random.nextBytes(block);
      given.write(block);
      backlog.put(block);
    }
    assertThatThrownBy(backlog::checkDisk).isInstanceOf(UnavailableException.class);
    backlog.expectLastWords();
    backlog.put(new byte[] {'!'});
    given.write('!');
    backlog.end();

    ByteArrayOutputStream sent = new ByteArrayOutputStream();
    for (byte[] next = backlog.take(); next != null; next = backlog.take()) {
      sent.write(next);
    }
    assertThat(sent.toByteArray()).isEqualTo(given.toByteArray());
  }

  @Test
  void writerThatGoesOnWithoutADiskIsStopped() {
    try (backlog) {
      assertThatThrownBy(
              () -> {
                for (int i = 0; i < 400; i++) {
                  backlog.put(new byte[8192]);
                }
              })
          .isInstanceOf(UnavailableException.class);
    }
  }
}
