package org.windrow.model.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.windrow.text.Decimals;

class DecimalsTest {
  @Test
  void numbersAreReadAsTheJdkReadsThem() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      String text =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(14))
              .toPlainString();
      double value = Double.parseDouble(text);
      assertThat(Decimals.parse(text)).hasValue(value);
      String json = new String(Json.write(new double[] {value}), UTF_8);
      assertThat(Double.parseDouble(json.substring(1, json.length() - 1))).isEqualTo(value);
    }
    assertThat(Stream.of("", "-", ".", "1.2.3", "1-", "NaN", "1e999", "0x10", "1d"))
        .allMatch(text -> Decimals.parse(text).isEmpty());
  }
}
