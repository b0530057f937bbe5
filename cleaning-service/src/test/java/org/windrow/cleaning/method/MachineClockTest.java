package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.cleaning.method.DrivenLog.Fix;

class MachineClockTest {
  @ParameterizedTest
  @CsvSource({
    "0.1, 0.35, true",
    "0.2, 0.9, true",
    "1, 0.8, true",
    "1, 2.5, true",
    "0.1, 0.3, false"
  })
  void lateStampsCostNoReadings(double interval, double latest, boolean queued) {
    DrivenLog log = new DrivenLog(1, 4, 9, interval);
    double last = 0;
    for (Fix fix : log.fixes) {
      fix.time += log.random.nextDouble() < 0.04 ? log.random.nextDouble(latest) : 0;
      fix.time = queued ? Math.max(fix.time, last + 0.001) : fix.time;
      last = fix.time;
    }
    assertThat(log.removals()).hasSizeLessThan(log.fixes.size() / 50);
  }

  @Test
  void aTrueCrawlInAFastLogIsStillRemoved() {
    DrivenLog log = new DrivenLog(2, 4, 9, 0.1);
    List<Fix> crawl = log.fixes.subList(3000, 3200);
    double start = crawl.get(0).north;
    double lost = 0.8 * (crawl.get(199).north - start);
    crawl.forEach(fix -> fix.north = start + 0.2 * (fix.north - start));
    log.fixes.stream().skip(3200).filter(fix -> fix.pass == 1).forEach(fix -> fix.north -= lost);
    assertThat(log.summary("").removed().get("too-slow")).isBetween(180, 220);
  }

  /** The last pass runs again over the one before, so the order of cutting matters. */
  @ParameterizedTest
  @CsvSource({
    "-3600, 1, 1, 0.61",
    "-3600, 3, 1, 0.52",
    "-3600, 2, 4, 0.61",
    "-1800, 1, 1, 0.93",
    "-754.5, 1, 1, 0.44",
    "-40, 1, 1, 0.44",
    "3600, 1, 1, 0.44",
    "7200, 2, 4, 0.61"
  })
  void aClockThatIsSetInMidPassCostsNextToNothing(
      double change, double interval, int sections, double when) {
    DrivenLog log = new DrivenLog(3, 36, 9, interval);
    log.sections = sections;
    log.fixes.stream().filter(fix -> fix.pass == 35).forEach(fix -> fix.east -= 9);
    String delayed = "cleaning: {filters: {pass-start: 6}}";
    Map<List<Double>, String> sound = log.removals();
    int kept = log.summary(delayed).kept();
    assertThat(sound).containsValue("overlap");

    // A live reading is known by its time, so no two may have the same.
    log.fixes.stream()
        .skip((long) (when * log.fixes.size()))
        .forEach(fix -> fix.time += change + 0.002);
    Map<List<Double>, String> removed = log.removals();
    assertThat(removed).containsAllEntriesOf(sound);
    assertThat(removed.size() - sound.size()).isLessThanOrEqualTo(15 * sections);
    assertThat(log.summary(delayed).kept()).isCloseTo(kept, within(change > 0 ? 0 : 20 * sections));
  }

  @Test
  void fixesThatOftenStrayToOneSideAreNoSecondClock() {
    DrivenLog log = new DrivenLog(4, 10, 9, 1);
    List<Fix> strays = log.fixes.stream().filter(fix -> log.random.nextDouble() < 0.08).toList();
    strays.forEach(fix -> fix.east += 40);
    assertThat(log.summary("").removed().get("gps-stray"))
        .isBetween(strays.size() * 95 / 100, strays.size() * 105 / 100);
  }
}
