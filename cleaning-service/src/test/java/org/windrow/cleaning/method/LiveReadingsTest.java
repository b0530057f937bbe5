package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.input.InputException;
import org.windrow.model.result.CleaningSummary;
import org.windrow.spatial.Stats;

class LiveReadingsTest {
  private static final long START = 1_760_454_002;

  /** Westwards at 1.6 m/s, so that the order of places is not that of driving. */
  private static double lon(int i, int hertz) {
    return -93.6 - 2e-5 * i / hertz;
  }

  private static double value(int i) {
    return 8 + i % 50 / 10.0;
  }

  /** With times in whole seconds. */
  private static List<LiveReading> log(int from, int to, int hertz) {
    return IntStream.range(from, to)
        .mapToObj(
            i ->
                new LiveReading(
                    "A",
                    Instant.ofEpochSecond(START + i / hertz),
                    "",
                    lon(i, hertz),
                    42.0,
                    Map.of(ColumnRole.VALUE, value(i)),
                    Map.of()))
        .toList();
  }

  private static CleaningSummary clean(String settings, List<LiveReading> live) {
    return LayerCleaner.clean(
            Layers.task(settings + ", cleaning: {preset: none}"), Map.of(), live, null)
        .summary(CleaningSummary.class);
  }

  @Test
  void aFastLoggersReadingsAreSpreadOverTheirSecondInTheOrderOfDriving() {
    List<LiveReading> sent = new ArrayList<>(log(0, 600, 5));
    sent.addAll(log(103, 298, 5));
    Collections.shuffle(sent, new Random(1));
    LiveTable table = LiveTable.of(sent, List.of()).timed();
    assertThat(table.readings().column("lon")).containsExactly(Stats.tabulate(600, i -> lon(i, 5)));
    assertThat(table.readings().column("time"))
        .containsExactly(Stats.tabulate(600, i -> START + i / 5.0), within(1e-4));
    assertThat(table.corrected().isEmpty()).isTrue();
  }

  @Test
  void theLastVersionOfEachReadingCounts() {
    Random random = new Random(2);
    double[] last = new double[40];
    boolean[] changed = new boolean[40];
    List<LiveReading> sent = new ArrayList<>();
    for (int n = 0; n < 120; n++) {
      int i = n < 40 ? n : random.nextInt(40);
      double[] values = new double[i + 1];
      values[i] = 4 + random.nextInt(3);
      changed[i] |= n >= 40 && values[i] != last[i];
      last[i] = values[i];
      sent.add(Layers.grid(values).get(i));
    }
    assertThat(LiveTable.of(sent, List.of()).readings().column("value")).containsExactly(last);
    assertThat(clean("crop: corn", sent).corrected())
        .isEqualTo(Stats.where(40, i -> changed[i]).length);
  }

  @ParameterizedTest
  @CsvSource({
    // hertz, the first live reading, the file's seconds ahead, metres north and gain; then the new
    // ones
    "1, 0, 0, 0, 1, 100",
    "1, 300, 0, 0, 1, 100",
    "5, 300, 0, 0, 1, 100",
    "5, 152, 0, 0, 1, 100",
    "1, 0, 0.4, 1.5, 1.1, 100",
    "5, 0, 0, 1.5, 1.1, 100",
    "1, 0, -18000, 0.5, 1, 100",
    "1, 0, NaN, 0, 1, 100",
    "1, 0, 0, 6, 1, 400",
    "1, 0, 3600, 0, 1.1, 400",
    "1, 0, 86400, 0, 1, 400"
  })
  void onlyWhatTheFileLacksIsAdded(
      int hertz, int first, double ahead, double north, double gain, int added) {
    Table file =
        new Table(300)
            .with("time", Stats.tabulate(300, i -> START + ahead + (double) i / hertz))
            .with("lon", Stats.tabulate(300, i -> lon(i, hertz)))
            .with("lat", Stats.tabulate(300, i -> 42 + north / 111_320))
            .with("value", Stats.tabulate(300, i -> gain * value(i)));
    Table live = LiveTable.of(log(first, 400, hertz), List.of()).timed().readings();
    assertThat(FileMatch.unmatched(live, file))
        .containsExactly(IntStream.range(live.rows() - added, live.rows()).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          crop: corn, liveUnits: {value: bu/ac}                        | 0.62768 | t/ha
          crop: corn, units: {value: bu/ac}, liveUnits: {value: t/ha}  | 10      | t/ha
          crop: corn, units: {value: bu/ac}, file: later.csv           | 10      | t/ha
          kind: applied, liveUnits: {value: lb/ac}                     | 11.2085 | kg/ha
          kind: soil, liveUnits: {value: ppm}                          | 10      | ppm
          """)
  void valuesAreInTheLiveUnits(String settings, double mean, String unit) {
    CleaningSummary summary = clean(settings, Layers.grid(new double[] {9, 10, 11}));
    assertThat(summary.values().mean()).isCloseTo(mean, within(1e-3));
    assertThat(summary.unit()).isEqualTo(unit);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          units: {massFlow: lb/s}    | liveUnits.massFlow
          where: {crop: corn}        | where
          liveUnits: {value: bu/ac}  | crop
          liveUnits: {massFlow: mph} | liveUnits.massFlow
          """)
  void aSettingThatCannotApplyIsAskedAbout(String settings, String setting) {
    assertThatExceptionOfType(InputException.class)
        .isThrownBy(() -> clean(settings, log(0, 3, 1)))
        .satisfies(
            fault ->
                assertThat(String.join(".", fault.questions().get(0).setting())).endsWith(setting));
  }
}
