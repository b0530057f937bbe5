package org.windrow.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RateLimiterTest {
  private Instant now = Instant.EPOCH;
  private final RateLimiter limiter = new RateLimiter(() -> now);

  private boolean request(long bytes) {
    boolean taken = limiter.begin(10, 3600).isEmpty();
    if (taken) {
      limiter.end(bytes);
    }
    return taken;
  }

  @Test
  void allowsABurstAndThenTheSteadyRate() {
    assertThat(IntStream.range(0, 99).filter(i -> request(0))).hasSize(50);
    now = now.plusSeconds(2);
    assertThat(IntStream.range(0, 99).filter(i -> request(0))).hasSize(20);
  }

  @Test
  void bytesBeyondTheHoursShareAreWaitedOff() {
    assertThat(request(3700)).isTrue();
    assertThat(limiter.begin(10, 3600)).hasValue(101);
    now = now.plusSeconds(101);
    assertThat(request(0)).isTrue();
  }

  @Test
  void openRequestsAreCapped() {
    assertThat(IntStream.range(0, 40).filter(i -> limiter.begin(10, 3600).isEmpty())).hasSize(32);
  }
}
