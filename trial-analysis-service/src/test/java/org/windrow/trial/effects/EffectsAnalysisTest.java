package org.windrow.trial.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.sis.referencing.CRS;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.Machines;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.trial.Trials;

/** A checkerboard under a strong blur, whose highest rate truly gains 1.8 t/ha. */
@Tag("slow")
class EffectsAnalysisTest {
  private static final double GAIN = 1.8;
  private static final double PLOT_METRES = 60;
  private static final StripTrial TRIAL =
      StripTrial.simulate(
          new StripTrial.Settings(
              5000, 3, GAIN / 180, 0, 60, new Machines(16, 2, 0.1, 0.4), PLOT_METRES));
  private static final String[] RATES = Documents.texts(TRIAL.rates());
  private static final Crs CRS = Crs.named(StripTrial.CRS);

  private static void assertRecovered(Trials trial, String level) {
    Effect gain = trial.findings().effects().get(level);
    assertThat(gain.estimate()).isCloseTo(GAIN, withinPercentage(15));
    assertThat(GAIN).isBetween(gain.lower(), gain.upper());
    assertThat(trial.findings().blur().along()).isBetween(10.0, 22.0);
    assertThat(trial.findings().varies()).isFalse();
  }

  /** As cleaning leaves it, with the treatment that it joined on. */
  private static Document joined(String column) {
    return Documents.cleaned(TRIAL.points(), TRIAL.yields(), Map.of(column, RATES));
  }

  @Test
  void recoversWhatTheMixedModelLosesAndSaysThatTheyDisagree() {
    Trials trial = Trials.of("lmm: {covariance: {model: exponential}}", TRIAL);

    assertRecovered(trial, "180");
    assertThat(trial.lmm().effects().get("180").estimate()).isLessThan(0.75 * GAIN);
    assertThat(trial.findings().response())
        .isEqualTo(trial.findings().effects().get("180").estimate() / 180);
    assertThat(trial.findings().disagreements())
        .extracting(VerdictSummary.Disagreement::method)
        .containsExactly(TrialAnalysis.LMM);
    assertThat(trial.verdict())
        .contains("the mixed model", "By the plain means", "for the blur between plots");
  }

  @Test
  void worksForNamedTreatments() {
    assertRecovered(
        Trials.of(
            "treatment: rate, applicator: spreader, lmm: {trend: none, covariance: {partialSill:"
                + " 0}}",
            TRIAL.points(),
            TRIAL.yields(),
            Trials.labels(RATES.length, i -> "N" + RATES[i])),
        "N180");
  }

  @Test
  void worksOnCurvedPasses() {
    Points points = TRIAL.points();
    Points bent =
        new Points(
            Stats.tabulate(RATES.length, i -> points.x()[i] + 25 * Math.sin(points.y()[i] / 70)),
            points.y());

    assertRecovered(Trials.of("response: {}", bent, TRIAL.yields(), RATES), "180");
  }

  @Test
  void worksFromADesign() {
    Map<Envelope, String> plots = new LinkedHashMap<>();
    for (int i = 0; i < RATES.length; i++) {
      double west =
          Layouts.WEST
              + StripTrial.STRIP_METRES
                  * Math.floor((TRIAL.points().x()[i] - Layouts.WEST) / StripTrial.STRIP_METRES);
      double south =
          Layouts.SOUTH
              + PLOT_METRES * Math.floor((TRIAL.points().y()[i] - Layouts.SOUTH) / PLOT_METRES);
      plots.putIfAbsent(
          new Envelope(west, west + StripTrial.STRIP_METRES, south, south + PLOT_METRES), RATES[i]);
    }
    List<Geometry> polygons =
        plots.keySet().stream().map(new GeometryFactory()::toGeometry).map(CRS::toLonLat).toList();

    assertRecovered(
        new Trials(
            "design: d.shp, rate: rate, response: {}",
            joined("t.rate"),
            Map.of(
                Names.design("t"),
                Document.of(Map.of())
                    .with(Names.SHAPES, new Shapes(polygons, List.copyOf(plots.values())).blob()))),
        "180");
  }

  @ParameterizedTest
  @CsvSource({"kg/ha, 180", "t/ha, 0.18"})
  void worksFromAnAsAppliedMapInTheTrialsUnitAndNamesNoInternalColumn(String unit, String level) {
    Document applied = Documents.cleaned(TRIAL.points(), TRIAL.rates());
    JsonNode inKilograms = applied.summary().<ObjectNode>deepCopy().put("unit", "kg/ha");
    Trials trial =
        new Trials(
            "rateLayer: spread, rateUnit: "
                + unit
                + ", prices: {grain: 200, input: 1/kg}, response: {}",
            joined("t.spread"),
            Map.of(Names.cleaning("spread"), new Document(inKilograms, applied.parts())));

    assertRecovered(trial, level);
    assertThat(trial.verdict()).doesNotContain("t.spread");
  }

  @Test
  void findsTheShiftThatAFlowDelayLeft() {
    int late = 8;
    Trials trial =
        Trials.of(
            "response: {}",
            TRIAL.points(),
            Stats.tabulate(RATES.length, i -> TRIAL.yields()[Math.max(0, i - late)]),
            RATES);

    assertThat(trial.findings().blur().shift())
        .isCloseTo(late * StripTrial.STEP_METRES, within(5.0));
    assertThat(trial.findings().effects().get("180").estimate())
        .isCloseTo(GAIN, withinPercentage(20));
  }

  @Test
  void usesTheReadingsNearEdgesUnlessTheUserDropsThem() {
    Function<String, Trials> harvested =
        settings -> Trials.of(settings + "dropStraddling: false, response: {}", TRIAL);
    Trials usual = harvested.apply("");
    Trials trimmed = harvested.apply("transition: 10, ");

    assertThat(usual.layout().dropped().get("transition")).isGreaterThan(500);
    assertThat(usual.get("effects").summary(EffectsSummary.class).points()).isEqualTo(RATES.length);
    assertThat(trimmed.get("effects").summary(EffectsSummary.class).points())
        .isEqualTo(trimmed.layout().points());
  }
}
