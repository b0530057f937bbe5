package org.windrow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LmmSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.model.result.ZoneModelSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Machines;
import org.windrow.simulator.RandomField;
import org.windrow.simulator.StripTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.analysis.Analyses;

/**
 * How often each test rejects when there is no effect, and how often 95% intervals hold the truth
 * when there is one, across short and long ranges and randomised and systematic layouts. A third of
 * the trials have the ideal machines that the papers assume.
 */
final class CalibrationStudy {
  private static final int READINGS = 1600;
  private static final double RESPONSE = 0.008;
  private static final double PLOT_METRES = 60;
  private static final List<String> KINDS =
      List.of("ideal strips", "usual strips", "usual checkerboard");
  private static final String FIELD =
      """
      layers: [{id: yield}]
      trials: [{id: t, rate: rate, rateUnit: kg/ha, zone: zone, prices: {grain: 200, input: 1}, gwr: {model: local}, lmm: {}, sda: {}, zoneModel: {}}]
      """;

  private CalibrationStudy() {}

  static void run(int trials) {
    for (double response : new double[] {0, RESPONSE}) {
      Tally tally = new Tally();
      int count = response == 0 ? trials : trials / 2;
      Parallel.blocks(
          count,
          1,
          (trial, end) -> {
            StripTrial.Settings settings =
                new StripTrial.Settings(
                    READINGS,
                    trial + (response == 0 ? 0 : 100_000),
                    response,
                    0,
                    trial % 2 == 0 ? 20 : 100,
                    trial % 3 == 0 ? Machines.IDEAL : Machines.USUAL,
                    trial % 3 == 2 ? PLOT_METRES : Double.POSITIVE_INFINITY);
            boolean systematic = trial % 4 >= 2;
            score(
                StripTrial.simulate(settings, systematic),
                (name, share) ->
                    tally.add(name, KINDS.get(trial % 3), response == 0 ? 1 - share : share));
          });
      tally.print(
          count
              + " trials "
              + (response == 0
                  ? "with no effect: % rejected at the 5% level"
                  : "with an effect: % of 95% intervals that hold the truth"));
    }
  }

  private static void score(StripTrial trial, ObjDoubleConsumer<String> held) {
    double truth = trial.settings().response();
    Map<String, Document> results =
        Documents.compute(
            FIELD,
            Map.of(Names.cleaning("yield"), cleaned(trial)),
            (task, inputs) -> Analyses.compute(task, inputs, share -> {}));
    Function<TrialAnalysis, Document> result =
        analysis -> requireNonNull(results.get(Names.analysis("t", analysis)));
    Table cells = result.apply(TrialAnalysis.GWR).table("gwr.csv");
    held.accept("GWR cells", covered(cells, "response", "responseSe", i -> truth));
    held.accept(
        "GWR cells, errors taken as independent",
        covered(cells, "response", "responseSeIndependent", i -> truth));
    held.accept(
        "GWR, whole field",
        holds(result.apply(TrialAnalysis.GWR).summary(GwrSummary.class).globalEffect(), truth));
    LmmSummary model = result.apply(TrialAnalysis.LMM).summary(LmmSummary.class);
    BiConsumer<String, Map<String, Effect>> holdEach =
        (name, effects) ->
            effects.forEach(
                (rate, effect) ->
                    held.accept(name, holds(effect, truth * Double.parseDouble(rate))));
    holdEach.accept("Mixed model, each effect", model.effects());
    holdEach.accept("Mixed model, errors taken as independent", model.independentEffects());
    Table blocks = result.apply(TrialAnalysis.SDA).table("sda.csv");
    IntToDoubleFunction step =
        i ->
            Double.parseDouble(blocks.textColumn("treatment")[i])
                - Double.parseDouble(blocks.textColumn("control")[i]);
    held.accept("SDA blocks", covered(blocks, "effect", "se", i -> truth * step.applyAsDouble(i)));
    ZoneModelSummary zones = result.apply(TrialAnalysis.ZONE_MODEL).summary(ZoneModelSummary.class);
    held.accept(
        "Zone interaction", requireNonNull(zones.tests().get("interaction")).p() < 0.05 ? 0 : 1);
    DecisionSummary decision = result.apply(TrialAnalysis.DECISION).summary(DecisionSummary.class);
    held.accept(
        truth == 0 ? "Variable rates prescribed" : "Uniform rate rightly prescribed",
        decision.prescription() == DecisionSummary.Prescription.UNIFORM ? 1 : 0);
    VerdictSummary verdict = result.apply(TrialAnalysis.VERDICT).summary(VerdictSummary.class);
    held.accept(
        "Verdict, highest rate",
        holds(requireNonNull(requireNonNull(verdict.effects()).get("180")), truth * 180));
    held.accept("Verdict, the same everywhere", requireNonNull(verdict.varies()) ? 0 : 1);
    if (truth == 0) {
      held.accept("Verdict, overall test", requireNonNull(verdict.p()) < 0.05 ? 0 : 1);
      held.accept("Mixed model, overall test", model.p() < 0.05 ? 0 : 1);
    } else {
      held.accept(
          "Profit of the best uniform rate",
          holds(
              decision.uniform().profit(),
              (200 * truth - 1) * requireNonNull(decision.uniform().rate())));
    }
  }

  /** Through the default cleaning, with two zones that are unrelated to the yield. */
  private static Document cleaned(StripTrial trial) {
    double[] soil = new RandomField(80, -trial.settings().seed() - 1).at(trial.points());
    double middle = Stats.median(soil);
    Points lonLat = Crs.named(StripTrial.CRS).toLonLat(trial.points());
    List<LiveReading> readings =
        IntStream.range(0, soil.length)
            .mapToObj(
                i ->
                    LiveReading.parse(
                        Json.MAPPER
                            .createObjectNode()
                            .put("machine", "A")
                            .put(
                                "time",
                                Instant.parse("2025-10-14T15:00:00Z").plusSeconds(i).toString())
                            .put("lon", lonLat.x()[i])
                            .put("lat", lonLat.y()[i])
                            .put("value", trial.yields()[i])
                            .put("rate", trial.rates()[i])
                            .put("zone", soil[i] > middle ? "wet" : "dry")))
            .toList();
    return LayerCleaner.clean(
        Documents.task(FIELD, Names.cleaning("yield"), Task.CleanLayer.class),
        Map.of(),
        readings,
        null);
  }

  private static double holds(Effect effect, double truth) {
    return effect.lower() <= truth && truth <= effect.upper() ? 1 : 0;
  }

  private static double covered(
      Table table, String estimate, String se, IntToDoubleFunction truth) {
    double[] found = table.column(estimate);
    double[] ses = table.column(se);
    return IntStream.range(0, found.length)
        .filter(i -> Double.isFinite(found[i]))
        .map(i -> Math.abs(found[i] - truth.applyAsDouble(i)) <= 1.96 * ses[i] ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
