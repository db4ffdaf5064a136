package io.armillary.core.spill;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class TemporaryFileTest {
  @Test
  void slicesAreReadWhileTheFileGrowsAndAfterAnInterrupt() throws IOException {
    Random random = new Random(3);
    byte[] all = new byte[300_000];
    random.nextBytes(all);
    try (TemporaryFile file = new TemporaryFile()) {
      for (int end = 1000; end <= all.length; end += 1000) {
        file.append(all, end - 1000, 1000);
        int from = random.nextInt(end);
        Thread.currentThread().interrupt();
        byte[] slice = file.content().slice(from, 5000).read();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(slice).isEqualTo(Arrays.copyOfRange(all, from, Math.min(end, from + 5000)));
      }
      assertThat(file.content().size()).isEqualTo(all.length);
      assertThat(file.content().read()).isEqualTo(all);
      assertThat(file.content().slice(all.length + 1, 9).read()).isEmpty();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void openFileHasNoNameThatAKillCouldLeave() throws IOException {
    try (TemporaryFile unused = new TemporaryFile()) {
      assertThat(openTemporaryFiles()).singleElement().asString().endsWith(" (deleted)");
    }
    assertThat(openTemporaryFiles()).isEmpty();
  }

  private static List<String> openTemporaryFiles() throws IOException {
    List<String> targets = new ArrayList<>();
    try (DirectoryStream<Path> links = Files.newDirectoryStream(Path.of("/proc/self/fd"))) {
      for (Path link : links) {
        targets.add(Files.readSymbolicLink(link).toString());
      }
    }
    return targets.stream().filter(target -> target.matches(".*/armillary-\\d+\\.tmp.*")).toList();
  }
}
