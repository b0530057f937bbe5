package org.windrow.model.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeasonsTest {
  /** So many readings, a second apart, from noon of a day. */
  private static double[] from(String day, int count) {
    long noon = Instant.parse(day + "T12:00:00Z").getEpochSecond();
    return IntStream.range(0, count).mapToDouble(i -> noon + i).toArray();
  }

  private static double[] joined(double[]... parts) {
    return Arrays.stream(parts).flatMapToDouble(Arrays::stream).toArray();
  }

  @Test
  void timesThatAreNoDatesHaveNoSeason() {
    assertThat(Seasons.of(new double[0])).isEmpty();
    assertThat(Seasons.of(new double[] {Double.NaN})).isEmpty();
    assertThat(Seasons.of(joined(from("1970-01-01", 500), from("2020-05-05", 1)))).isEmpty();
  }

  @Test
  void aHarvestOverTheNewYearIsOfTheYearInWhichItStarts() {
    assertThat(Seasons.of(joined(from("2022-01-04", 5000), from("2021-12-30", 60))))
        .contains("2021");
    assertThat(Seasons.of(from("2021-12-30", 1))).contains("2021");
  }

  @ParameterizedTest
  @ValueSource(strings = {"1980-01-06", "2002-05-26", "2021-10-02", "2021-12-31", "2041-08-01"})
  void aStrayClockDoesNotDecide(String stray) {
    assertThat(Seasons.of(joined(from(stray, 3), from("2022-01-10", 1000)))).contains("2022");
  }

  @Test
  void twoSeasonsAlikeAreNeither() {
    double[] both = joined(from("2021-10-01", 900), from("2022-10-01", 1000));
    assertThat(Seasons.of(both)).isEmpty();
    assertThat(Seasons.among(both)).containsExactly("2021", "2022");
  }
}
