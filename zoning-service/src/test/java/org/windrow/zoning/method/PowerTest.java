package org.windrow.zoning.method;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerTest {
  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.3, 1, 10.0 / 3, 12, 100})
  void keepsItsBound(double power) {
    Power table = new Power(power);
    Random random = new Random(1);
    assertThat(
            DoubleStream.concat(
                DoubleStream.of(0, 0.5, 1),
                random.doubles(20_000).map(u -> Math.pow(u, 1 + random.nextInt(8)))))
        .allMatch(
            base ->
                Math.abs(table.of(base) - Math.pow(base, power))
                    <= 1e-8 * Math.pow(base, power) + Double.MIN_NORMAL);
  }
}
