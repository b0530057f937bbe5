package org.windrow.messaging.compute;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LivePacingTest {
  private Instant now = Instant.parse("2025-10-14T15:00:00Z");
  private final LivePacing pacing = new LivePacing(() -> now);

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 60})
  void theTotalCostOfAHarvestIsNearLinear(int secondsBetweenBatches) {
    long readings = 0;
    long computed = 0;
    long cost = 0;
    for (int second = 0; second < 100_600; second++) {
      now = now.plusSeconds(1);
      readings +=
          second < 100_000 && second % secondsBetweenBatches == 0 ? secondsBetweenBatches : 0;
      if (readings != computed && pacing.delay("layer", computed, readings).isZero()) {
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
    assertThat(pacing.delay("one", 100, 200)).isZero();
    pacing.computed("one", Duration.ofSeconds(1));
    pacing.arrived(100_000 * Runtime.getRuntime().availableProcessors());
    assertThat(pacing.delay("other", 100, 200)).isGreaterThan(Duration.ofSeconds(5));
    now = now.plusSeconds(8);
    assertThat(pacing.delay("other", 100, 200)).isZero();
  }
}
