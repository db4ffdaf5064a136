package io.armillary.web.exchange;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class WaitingRoomTest {
  private static final Duration LONG = Duration.ofMinutes(10);
  private static final Duration BRIEF = Duration.ofMillis(50);
  private final ExecutorService threads = Executors.newCachedThreadPool();

  @AfterEach
  void stop() {
    threads.shutdownNow();
  }

  @Test
  void smallRequestDoesNotPassALargeOneButFollowsOneThatGivesUp() throws Exception {
    WaitingRoom room = new WaitingRoom(3, LONG, LONG);
    assertThat(room.enter(2)).isTrue();
    Future<Boolean> large = queue(room, 3);
    Future<Boolean> small = queue(room, 1);
    assertThat(room.free()).isEqualTo(1);
    large.cancel(true);
    assertThat(small.get()).isTrue();
    assertThat(room.free()).isZero();
  }

  @Test
  void waitThatRunsOutTakesNoRoom() {
    WaitingRoom room = new WaitingRoom(1, BRIEF, LONG);
    assertThat(List.of(room.enter(1), room.enter(1))).containsExactly(true, false);
    room.leave(1);
    assertThat(List.of(room.free(), room.waiting())).containsExactly(1, 0);
  }

  @Test
  void onlyTheFrontOfAStalledQueueGoesOnWaiting() throws Exception {
    WaitingRoom room = new WaitingRoom(1, LONG, BRIEF);
    assertThat(room.enter(1)).isTrue();
    List<Future<Boolean>> front =
        Stream.generate(() -> queue(room, 1)).limit(WaitingRoom.FRONT).toList();
    assertThat(room.enter(1)).isFalse();
    assertEachEntersInTurn(room, front);
  }

  @Test
  void anyNumberWaitInAQueueThatHasNotStalled() throws Exception {
    WaitingRoom room = new WaitingRoom(1, LONG, LONG);
    assertThat(room.enter(1)).isTrue();
    assertEachEntersInTurn(
        room, Stream.generate(() -> queue(room, 1)).limit(WaitingRoom.FRONT + 5).toList());
  }

  private static void assertEachEntersInTurn(WaitingRoom room, List<Future<Boolean>> waiters)
      throws Exception {
    for (Future<Boolean> waiter : waiters) {
      room.leave(1);
      assertThat(waiter.get(1, TimeUnit.MINUTES)).isTrue();
      assertThat(room.free()).isZero();
    }
  }

  private Future<Boolean> queue(WaitingRoom room, int amount) {
    int before = room.waiting();
    Future<Boolean> entered = threads.submit(() -> room.enter(amount));
    while (room.waiting() == before && !entered.isDone()) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(1));
    }
    return entered;
  }
}
