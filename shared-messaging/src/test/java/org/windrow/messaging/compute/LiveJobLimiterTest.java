package org.windrow.messaging.compute;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LiveJobLimiterTest {
  @Test
  void turnsGoInOrderAndAPlaceThatIsGivenUpPassesOn() {
    LiveJobLimiter turns = new LiveJobLimiter(1);
    List<String> woken = new ArrayList<>();
    Predicate<String> asks = name -> turns.tryStart(name, false, () -> woken.add(name));
    assertThat(Stream.of("a", "b", "c").filter(asks).toList()).containsExactly("a");
    turns.leave("a");
    assertThat(asks.test("a") || asks.test("c")).isFalse();
    turns.leave("b");
    assertThat(woken).containsExactly("b", "c");
    assertThat(asks.test("c")).isTrue();
  }

  @Test
  void largeJobsTakeTurnsAmongThemselves() {
    LiveJobLimiter limiter = new LiveJobLimiter(1);
    assertThat(limiter.tryStart("large", true, () -> {})).isTrue();
    assertThat(limiter.tryStart("second", true, () -> {})).isFalse();
    assertThat(limiter.tryStart("small", false, () -> {})).isTrue();
    limiter.leave("large");
    assertThat(limiter.tryStart("second", true, () -> {})).isTrue();
  }
}
