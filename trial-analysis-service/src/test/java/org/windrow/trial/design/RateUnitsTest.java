package org.windrow.trial.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.ShapesSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class RateUnitsTest {
  private static final Points PASSES = Layouts.passes(144, 9, 4, 1);
  private static final double[] YIELDS = new SimulatedLayer(40, 0.3, 1).read(PASSES);
  private static final double[] POUNDS =
      Stats.tabulate(
          PASSES.size(), i -> 50 + 100 * ((int) ((PASSES.x()[i] - Layouts.WEST) / 18) % 3));

  @ParameterizedTest
  @CsvSource({
    "N (lb/ac), lb/ac",
    "N [kg N/ha], kg/ha",
    "rate_lb_ac, lb/ac",
    "K_kg_ha, kg/ha",
    "N_kgN_ha, kg/ha",
    "N kg ha-1, kg/ha",
    "rate_lbs_per_acre, lb/ac",
    "SeedsPerAcre, seeds/ac",
    "dosis_kgha, kg/ha",
    "UAN gal/a, gal/ac",
    "uan_gpa, gal/ac",
    "rate_fl_oz_ac, fl-oz/ac",
    "dose_mL_ha, ml/ha",
    "Seed (1000 seeds/ha), kseeds/ha",
    "N_lb1ac-1, lb/ac",
    "Lime ton1ac-1, short-ton/ac",
    "Lime (ton1ac-1), short-ton/ac",
    "rate,",
    "Rt_Apd_Ct_,",
    "seed_a,",
    "rate_oz_ac,",
    "alpha,",
    "rate_ha,"
  })
  void readsTheUnitThatAHeaderStates(String header, @Nullable String unit) {
    assertThat(RateUnits.statedBy(header).map(Unit::label).orElse(null)).isEqualTo(unit);
  }

  /** Takes the trial's unit, and those of the as-applied layer and of its file. */
  private static Document layOut(@Nullable String given, String stored, String ofFile) {
    double factor = Unit.of(ofFile).factorTo(Unit.of(stored), null);
    Document harvest =
        Documents.cleaned(
            PASSES,
            YIELDS,
            Map.of(
                "t.n",
                Documents.texts(Arrays.stream(POUNDS).map(rate -> rate * factor).toArray())));
    ObjectNode applied = harvest.summary().<ObjectNode>deepCopy().put("unit", stored);
    applied.putObject("source").put("records", 1).putObject("units").put("value", ofFile);

    return TrialLayout.find(
        new Task.LayOutTrial(
            "t",
            "yield",
            "t.n",
            "t.n",
            null,
            "n",
            given == null ? null : Unit.of(given),
            false,
            null,
            null,
            null,
            List.of(),
            null,
            false,
            null,
            false,
            null,
            null,
            null,
            null,
            null),
        Map.of(
            Names.cleaning("yield"),
            harvest,
            Names.cleaning("n"),
            new Document(applied, Map.of())));
  }

  @Test
  void takesTheUnitOfADesignsColumnThatTheTrialDoesNotName() {
    Task.LayOutTrial task =
        new Task.LayOutTrial(
            "t",
            "yield",
            "t.treatment",
            null,
            null,
            null,
            Unit.of("lb/ac"),
            false,
            null,
            null,
            null,
            List.of(),
            null,
            false,
            null,
            false,
            null,
            null,
            null,
            null,
            null);
    Document design =
        Document.of(new ShapesSummary("ISO 11783-10", "EPSG:4326", 9, "target rate (kg/ha)", null));
    assertThat(
            RateUnits.of(task, "t.treatment", Map.of(Names.design("t"), design)).convert(112.085))
        .isCloseTo(100, within(0.001));
  }

  private static Quantity typed(String text) {
    return Quantity.parse(text).orElseThrow();
  }

  private static void assertAsks(Runnable use, String setting, String... choices) {
    assertThatThrownBy(use::run)
        .isInstanceOfSatisfying(
            InputException.class,
            fault -> {
              assertThat(fault.questions().get(0).setting()).containsExactly(setting);
              assertThat(fault.questions().get(0).choices()).contains(choices);
            });
  }

  @Test
  void givesAnAppliedMassBackInTheTrialsUnit() {
    Document layout = layOut("lb/ac", "kg/ha", "lb/ac");
    assertThat(TrialPoints.of(layout, null).levels()).containsExactly("50", "150", "250");
    assertThat(TrialPoints.of(layout, null).rates()).containsOnly(50, 150, 250);
    assertThat(List.of("150", "150 lb/ac", "168 kg/ha"))
        .allSatisfy(
            control -> assertThat(TrialPoints.of(layout, control).control()).isEqualTo("150"));
    assertAsks(() -> TrialPoints.of(layout, "150 kg/ha").control(), "control", "150");
  }

  @Test
  void asksOfABareNumberThatCouldBeInTheFilesUnit() {
    Document layout = layOut(null, "kg/ha", "lb/ac");
    LayoutSummary summary = layout.summary(LayoutSummary.class);
    assertThat(summary.rateUnit()).isEqualTo(Unit.KG_PER_HA);
    assertThat(TrialPoints.of(layout, "150 lb/ac").control()).startsWith("168.1");
    assertAsks(() -> TrialPoints.of(layout, "150").control(), "control", "150 lb/ac", "150 kg/ha");
    assertAsks(() -> summary.requireClear(typed("0.6"), "price"), "price", "0.6/lb", "0.6/kg");
    summary.requireClear(typed("0.6/lb"), "price");
    assertThat(summary.rate(typed("0"), "usualRate")).isZero();
    assertThat(
            layOut(null, "gal/ac", "gal/ac")
                .summary(LayoutSummary.class)
                .rate(typed("20"), "usualRate"))
        .isEqualTo(20);
  }

  @Test
  void asksOfAUnitThatIsUnknownOrOfAnotherDimension() {
    assertAsks(() -> layOut("gal/ac", "kg/ha", "lb/ac"), "rateUnit", "kg/ha");
    LayoutSummary unknown = layOut(null, "", "").summary(LayoutSummary.class);
    assertThat(unknown.rateUnit()).isNull();
    assertAsks(() -> unknown.rate(typed("150 lb/ac"), "usualRate"), "rateUnit", "lb/ac");
    assertThat(TrialPoints.of(layOut("seeds/ac", "", ""), null).levels())
        .containsExactly("50", "150", "250");
  }
}
