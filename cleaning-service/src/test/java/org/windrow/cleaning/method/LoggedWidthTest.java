package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.cleaning.method.DrivenLog.Fix;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.result.CleaningSummary;

class LoggedWidthTest {
  private final DrivenLog log = new DrivenLog(1, 12, 8, 1);

  private void change(Predicate<Fix> which, Consumer<Fix> how) {
    log.fixes.stream().filter(which).forEach(how);
  }

  private void assertCorrected(String settings) {
    CleaningSummary cleaned = log.summary(settings);
    assertThat(cleaned.values().mean()).isCloseTo(DrivenLog.YIELD, withinPercentage(0.3));
    assertThat(cleaned.kept()).isGreaterThan(cleaned.read() * 98 / 100);
    assertThat(cleaned.warnings()).map(Fact::kind).containsExactly("cleaning.width-corrected");
  }

  private void assertLeftAlone(String settings) {
    CleaningSummary cleaned = log.summary(settings);
    assertThat(cleaned.values().mean()).isCloseTo(DrivenLog.YIELD, withinPercentage(0.3));
    assertThat(cleaned.warnings()).isEmpty();
  }

  /** Every so many passes, the field's first among them, are logged wrongly in mid-field. */
  @ParameterizedTest
  @CsvSource({"7, 3, 1", "7.5, 2, 1", "5, 4, 1", "7, 1, 1", "10, 5, 1", "7, 3, 4"})
  void aWidthThatWandersIsPutBack(double width, int every, int sections) {
    log.sections = sections;
    int first = width < 8 && every > 1 ? 0 : every - 1;
    change(
        fix -> fix.pass % every == first && fix.north > 40 && fix.north < 250,
        fix -> fix.width = width);
    if (every == 1) {
      // The two outer passes have one neighbour, and no sound one to compare with.
      change(fix -> fix.pass % 11 == 0, fix -> fix.width = 8);
    }
    assertCorrected("");
  }

  @Test
  void driftTowardsTheLastPassDoesNotBearOutANarrowWidth() {
    change(
        fix -> fix.pass % 3 == 1,
        fix -> {
          fix.east -= 1;
          fix.width = 7;
        });
    assertCorrected("");
  }

  @Test
  void trulyNarrowPassesKeepTheirYield() {
    for (int narrow : new int[] {3, 6, 7, 11}) {
      change(fix -> fix.pass >= narrow && narrow < 11, fix -> fix.east -= 1.5);
      change(fix -> fix.pass == narrow, fix -> fix.width = fix.cut = 6.5);
    }
    assertLeftAlone("");
  }

  @Test
  void rowsThatWereNeverSownKeepTheirYieldThoughThePassesAreEven() {
    change(fix -> fix.pass % 4 == 2, fix -> fix.width = fix.cut = 7);
    assertLeftAlone("");
  }

  @Test
  void pointRowsKeepTheirYieldBesideAWanderingWidth() {
    change(fix -> fix.pass == 2, fix -> fix.width = 7);
    change(fix -> fix.pass >= 8, fix -> fix.east -= 1.9 * fix.north / DrivenLog.PASS_METRES);
    change(
        fix -> fix.pass == 8,
        fix -> fix.width = fix.cut = 8 - 1.9 * fix.north / DrivenLog.PASS_METRES);
    change(fix -> fix.pass == 11, fix -> fix.width = fix.cut = 6.5);
    assertCorrected("");
  }

  @Test
  void twoHeadersMayTakePassesInTurn() {
    change(fix -> true, fix -> fix.east *= 7.0 / 8);
    change(
        fix -> fix.pass % 2 == 1,
        fix -> {
          fix.machine = "B";
          fix.width = fix.cut = 6;
        });
    assertLeftAlone("");
  }

  @Test
  void oneCombineOfTwoMayBeMissing() {
    log.fixes.removeIf(fix -> fix.pass % 2 == 1);
    assertLeftAlone("");
  }

  @Test
  void aMonitorThatIsSetForAWiderHeaderIsCorrected() {
    change(fix -> true, fix -> fix.width = 10);
    assertCorrected("");
  }

  @Test
  void passesFurtherApartThanTheHeaderAreAQuestion() {
    change(fix -> true, fix -> fix.width = 6);
    assertThatThrownBy(() -> log.clean(""))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("set swathWidth");
    assertCorrected("swathWidth: 8");

    change(fix -> true, fix -> fix.cut = 6);
    assertLeftAlone("swathWidth: 6");
  }
}
