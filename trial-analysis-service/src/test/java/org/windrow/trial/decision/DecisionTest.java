package org.windrow.trial.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.windrow.model.data.Document;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Machines;
import org.windrow.simulator.RandomField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.trial.Trials;

@Tag("slow")
class DecisionTest {
  private static final String PRICES =
      "rateUnit: kg/ha, prices: {grain: 200, input: 1.6}, response: {}";

  private static DecisionSummary decision(Trials trial) {
    return trial.get("decision").summary(DecisionSummary.class);
  }

  @Test
  void findsTheRateAtWhichTheCurveIsAsSteepAsThePriceRatio() {
    StripTrial flat = StripTrial.simulate(new StripTrial.Settings(5000, 1, 0, 0, 40));
    Trials trial =
        Trials.of(
            PRICES,
            flat.points(),
            Stats.tabulate(
                5000,
                i ->
                    flat.yields()[i]
                        + 0.028 * flat.rates()[i]
                        - 1e-4 * flat.rates()[i] * flat.rates()[i]),
            Documents.texts(flat.rates()));
    DecisionSummary decision = trial.decision();
    assertThat(decision.breakEvenRatio()).isEqualTo(8);
    assertThat(decision.uniform().rate()).isCloseTo(100, within(5.0));
    assertThat(decision.uniform().profit().estimate())
        .isCloseTo(200, within(3 * decision.uniform().profit().se()));
    assertThat(decision.prescription()).isEqualTo(DecisionSummary.Prescription.UNIFORM);
    assertThat(
            GeoJson.read(trial.get("prescription").blob("prescription.geojson").text())
                .getNumGeometries())
        .isEqualTo(1);
    assertThat(trial.verdict())
        .startsWith(
            "Apply " + decision.uniform().treatment() + " kg/ha. The treatment had an effect");
  }

  @Test
  void prescribesByCellWhereOnlyPartOfTheFieldRepaysIt() {
    StripTrial varying = StripTrial.simulate(new StripTrial.Settings(6000, 1, 0.008, 0.008, 40));
    double middle = Stats.mean(varying.points().y());
    Trials trial =
        new Trials(
            "zone: zone, " + PRICES,
            Documents.cleaned(
                varying.points(),
                varying.yields(),
                Map.of(
                    "rate",
                    Documents.texts(varying.rates()),
                    "zone",
                    Trials.labels(
                        6000, i -> varying.points().y()[i] < middle ? "south" : "north"))),
            Map.of());
    DecisionSummary decision = trial.decision();
    assertThat(decision.prescription()).isEqualTo(DecisionSummary.Prescription.VARIABLE);
    // On half the field 180 kg gain 0.004 t each beyond their cost, and any one rate breaks even.
    assertThat(decision.variableGain().estimate()).isCloseTo(0.5 * 180 * 0.004 * 200, within(20.0));
    assertThat(decision.zones().get("south").rate()).isZero();
    assertThat(decision.zones().get("north").rate()).isEqualTo(180);
    assertThat(trial.verdict()).contains("Apply the prescription map", "kg/ha everywhere gave");
  }

  @Test
  void aMapHasFewRatesAndNoPatchTooSmallToApply() {
    StripTrial flat =
        StripTrial.simulate(new StripTrial.Settings(6000, 2, 0, 0, 40, Machines.IDEAL, 50));
    double[] strength = new RandomField(250, 7).at(flat.points());
    double usual = Stats.median(strength);
    double[] yields =
        Stats.tabulate(
            6000,
            i ->
                flat.yields()[i]
                    - 3
                        * (1 + Math.tanh(3 * (strength[i] - usual)))
                        * Math.expm1(-flat.rates()[i] / 90));
    Crs crs = Crs.named(StripTrial.CRS);
    BiConsumer<String, double[]> holds =
        (settings, limits) -> {
          Document map =
              Trials.of(settings + PRICES, flat.points(), yields, Documents.texts(flat.rates()))
                  .get("prescription");
          assertThat(map.summary(PrescriptionSummary.class).areas())
              .hasSizeBetween(2, (int) limits[0]);
          List<Geometry> patches = new ArrayList<>();
          PolygonExtracter.getPolygons(
              crs.fromLonLat(GeoJson.read(map.blob("prescription.geojson").text())), patches);
          assertThat(patches).allMatch(patch -> patch.getArea() >= 10_000 * limits[1]);
        };

    holds.accept("", new double[] {4, 0.25});
    holds.accept("prescription: {mostRates: 2, minPatchArea: 1}, ", new double[] {2, 1});
  }

  @Test
  void groundOutsideTheTrialGetsTheDefaultRateAndTheVerdictSaysHowMuch() {
    StripTrial trial = StripTrial.simulate(new StripTrial.Settings(3000, 1, 0.02, 0, 40));
    double middle = Stats.mean(trial.points().y());
    Trials half =
        Trials.of(
            "prescription: {defaultRate: 70}, " + PRICES,
            trial.points(),
            trial.yields(),
            Trials.labels(3000, i -> trial.points().y()[i] < middle ? trial.rates()[i] : ""));
    PrescriptionSummary map = half.get("prescription").summary(PrescriptionSummary.class);

    assertThat(map.areas()).extracting(PrescriptionSummary.Area::rate).containsExactly(180.0, 70.0);
    assertThat(map.triedHa() / map.areaHa()).isCloseTo(0.5, within(0.06));
    assertThat(half.verdict()).contains("The trial covered 3.", "gives the rest your default rate");
  }

  @Test
  void noiseDoesNotArgueForVariableRatesEvenAtBreakEven() {
    assertThat(
            IntStream.range(0, 20)
                .filter(
                    seed ->
                        decision(
                                    Trials.of(
                                        "rateUnit: kg/ha, prices: {grain: 200, input: 1.6}, lmm:"
                                            + " {covariance: {partialSill: 0}}",
                                        StripTrial.simulate(
                                            new StripTrial.Settings(1500, seed, 0.008, 0, 40))))
                                .prescription()
                            == DecisionSummary.Prescription.VARIABLE)
                .count())
        .isLessThan(2);
  }

  @Test
  void choosesAmongNamedTreatments() {
    StripTrial trial = StripTrial.simulate(new StripTrial.Settings(3000, 1, 0.008, 0, 40));
    Function<Integer, String> best =
        cost ->
            decision(
                    Trials.of(
                        "treatment: rate, prices: {grain: 200, input: "
                            + cost
                            + "}, lmm: {covariance: {partialSill: 0}}",
                        trial.points(),
                        trial.yields(),
                        Trials.labels(3000, i -> "N" + (int) trial.rates()[i])))
                .uniform()
                .treatment();
    assertThat(best.apply(100)).isEqualTo("N180");
    assertThat(best.apply(400)).isEqualTo("N0");
  }
}
