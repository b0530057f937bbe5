package org.windrow.cleaning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.job.Task;
import org.windrow.spatial.harvest.DryYield;
import org.windrow.wording.Wording;

class DryYieldTest {
  private static Table reading(Map<String, Double> values) {
    Table table = new Table(1);
    values.forEach((name, value) -> table.with(name, new double[] {value}));
    return table;
  }

  /** 20 kg on 20 m² is 10 t/ha as harvested. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          crop: corn                                 | 24 | 8.99408284
          crop: Maize                                | 10 | 10
          crop: corn, inflateDryGrain: true          | 10 | 10.65088757
          crop: corn, inflateDryGrain: true          | 0  | 10
          crop: corn, standardMoisture: 20           | 24 | 9.5
          crop: corn, standardMoisture: as-harvested | 24 | 10
          crop: soybeans                             | 24 | 8.73563218
          crop: corn-silage                          | 72 | 10
          crop: corn-silage, standardMoisture: 65    | 72 | 8
          """)
  void driesToTheStandard(String settings, double moisture, double expected) {
    Task.CleanLayer task = Layers.task("swathWidth: 5, " + settings);
    assertThat(
            values(
                task,
                reading(
                    Map.of(
                        "massFlow", 10.0, "interval", 2.0, "distance", 4.0, "moisture", moisture)))[
                0])
        .isCloseTo(expected, within(1e-8));
    assertThat(
            values(
                task,
                reading(
                    Map.of(
                        "massFlow", 10.0, "speed", 1.0, "swathWidth", 10.0, "moisture", moisture)))[
                0])
        .isCloseTo(expected, within(1e-8));
  }

  @Test
  void aStandingMachineHasNoYieldAndAFilesOwnIsTakenAsItIs() {
    Task.CleanLayer task = Layers.task("swathWidth: 5, crop: corn");
    assertThat(values(task, reading(Map.of("massFlow", 10.0, "speed", 0.0)))[0]).isNaN();
    assertThat(values(task, reading(Map.of("value", 7.0, "moisture", 30.0)))).containsExactly(7);
    assertThat(values(task, reading(Map.of("wetValue", 10.0, "moisture", 24.0)))[0])
        .isCloseTo(8.99408284, within(1e-8));
  }

  @Test
  void liveCornThatIsCutWholeIsNotDried() {
    LiveReading chopped =
        new LiveReading(
            "A",
            Instant.EPOCH,
            "",
            -93.0,
            42.0,
            Map.of(ColumnRole.WET_VALUE, 45.0, ColumnRole.MOISTURE, 65.0),
            Map.of(LiveReading.CROP, "corn"));
    assertThat(Screening.of(Layers.task(""), List.of(chopped)).column("value")).containsExactly(45);
  }

  @Test
  void saysWhatIsLacking() {
    Table flow = reading(Map.of("massFlow", 10.0, "speed", 1.0, "moisture", 20.0));
    assertThatThrownBy(() -> new DryYield(Layers.task(""), "corn", flow).check())
        .hasMessageContaining("swathWidth");
    assertThat(new DryYield(Layers.task("swathWidth: 5"), null, flow).check())
        .map(Wording.DEFAULT::say)
        .singleElement()
        .asString()
        .contains("as harvested");
  }

  private static double[] values(Task.CleanLayer task, Table reading) {
    return new DryYield(task, task.crop(), reading).values();
  }
}
