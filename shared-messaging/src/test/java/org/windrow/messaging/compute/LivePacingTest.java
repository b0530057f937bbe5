package org.windrow.messaging.compute;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.messaging.runtime.Tuning;

class LivePacingTest {
  private Instant now = Instant.parse("2025-10-14T15:00:00Z");
  private LivePacing pacing = new LivePacing(() -> now, Tuning.DEFAULT.liveRefresh());

  /** The longest that a reading waits, in ten minutes of one a second on top of 10,000. */
  private long longestWaitSeconds(int othersASecond, boolean laterStagesAreBusy) {
    long computed = 10_000;
    long longest = 0;
    for (long readings = 10_001; readings <= 10_600; readings++) {
      now = now.plusSeconds(1);
      pacing.arrived(1 + othersASecond);
      longest = Math.max(longest, readings - computed);
      if (pacing.delay("layer", computed, readings, () -> laterStagesAreBusy).isZero()) {
        computed = readings;
        pacing.computed("layer", Duration.ofMillis(500));
      }
    }
    return longest;
  }

  @Test
  void aSteadyStreamIsComputedInTimeForLaterStagesToFollowWithinAMinute() {
    assertThat(longestWaitSeconds(0, false)).isBetween(25L, 35L);
  }

  @Test
  void itFallsBackWhileReadingsPourIn() {
    assertThat(longestWaitSeconds(30_000 * Runtime.getRuntime().availableProcessors(), false))
        .isEqualTo(600);
  }

  @Test
  void itLetsLaterStagesFinish() {
    assertThat(longestWaitSeconds(0, true)).isEqualTo(600);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 60})
  void withoutRoomTheTotalCostOfAHarvestIsNearLinear(int secondsBetweenBatches) {
    pacing = new LivePacing(() -> now, Duration.ofDays(7));
    long readings = 0;
    long computed = 0;
    long cost = 0;
    for (int second = 0; second < 100_600; second++) {
      now = now.plusSeconds(1);
      readings +=
          second < 100_000 && second % secondsBetweenBatches == 0 ? secondsBetweenBatches : 0;
      if (readings != computed && pacing.delay("layer", computed, readings, () -> false).isZero()) {
        computed = readings;
        cost += readings;
        pacing.computed("layer", Duration.ofMillis(100));
      }
    }
    assertThat(computed).isEqualTo(readings);
    assertThat(cost).isLessThan(6 * readings);
  }

  @Test
  void refreshingRestsWhileReadingsPourIn() {
    assertThat(pacing.delay("one", 100, 200, () -> false)).isZero();
    pacing.computed("one", Duration.ofSeconds(1));
    pacing.arrived(100_000 * Runtime.getRuntime().availableProcessors());
    assertThat(pacing.delay("other", 100, 200, () -> false)).isGreaterThan(Duration.ofSeconds(5));
    now = now.plusSeconds(8);
    assertThat(pacing.delay("other", 100, 200, () -> false)).isZero();
  }
}
