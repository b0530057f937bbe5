package org.windrow.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.model.Json;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Plan;
import org.windrow.model.plan.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LmmSummary;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.trial.gwr.GwrAnalysis;
import org.windrow.trial.lmm.MixedModelAnalysis;

/** How often 95% intervals hold the truth, over simulated trials with a short or a long range. */
final class CalibrationStudy {
  private static final int READINGS = 3000;
  private static final double RESPONSE = 0.008;
  private static final double LEVEL = 0.05;
  private static final String FIELD =
      """
      id: study
      layers: [{id: yield, cleaning: {preset: %s}}]
      trials: [{id: t, rate: nitrogen, gwr: {model: local}, lmm: {}}]
      """;

  private CalibrationStudy() {}

  static void run(int trials) {
    for (String preset : List.of("none", "auto")) {
      Plan plan = new Plan(DescriptionReader.read(FIELD.formatted(preset).getBytes(UTF_8), null));
      Map<String, DoubleSummaryStatistics> shares = new LinkedHashMap<>();
      for (int seed = 0; seed < trials; seed++) {
        score(
            plan,
            seed,
            (name, share) ->
                shares.computeIfAbsent(name, key -> new DoubleSummaryStatistics()).accept(share));
      }
      System.out.println("cleaning preset " + preset + ", " + trials + " trials");
      shares.forEach(
          (name, share) ->
              System.out.printf(Locale.ROOT, "  %-58s %5.1f%%%n", name, 100 * share.getAverage()));
    }
  }

  private static void score(Plan plan, int seed, ObjDoubleConsumer<String> record) {
    List<LiveReading> readings =
        new SimulatedField(
                new StripTrial.Settings(READINGS, seed, RESPONSE, 0, seed % 2 == 0 ? 20 : 100), 0)
            .liveReadings().stream()
                .map(line -> LiveReading.parse(Json.read(line.getBytes(UTF_8), JsonNode.class)))
                .toList();
    Document cleaned =
        LayerCleaner.clean(
            (Task.CleanLayer) task(plan, Names.cleaning("yield")), Map.of(), readings, null);
    Document gwr =
        GwrAnalysis.run((Task.Gwr) task(plan, Names.gwr("t")), cleaned, Optional.empty());
    record.accept(
        "GWR cells whose 95% interval holds the truth",
        covered(gwr.table("gwr.csv"), "responseSe"));
    record.accept(
        "  the same with errors taken as independent",
        covered(gwr.table("gwr.csv"), "responseSeIndependent"));
    record.accept(
        "GWR whole-field intervals that hold the truth",
        holds(gwr.summary(GwrSummary.class).globalEffect(), RESPONSE));
    LmmSummary model =
        MixedModelAnalysis.run((Task.Lmm) task(plan, Names.lmm("t")), cleaned)
            .summary(LmmSummary.class);
    model
        .effects()
        .forEach(
            (rate, effect) ->
                record.accept(
                    "mixed-model intervals that hold the truth",
                    holds(effect, RESPONSE * Double.parseDouble(rate))));
    model
        .independentEffects()
        .forEach(
            (rate, effect) ->
                record.accept(
                    "  the same by ordinary least squares",
                    holds(effect, RESPONSE * Double.parseDouble(rate))));
  }

  private static Task task(Plan plan, String name) {
    return plan.job(name).orElseThrow().task();
  }

  private static double holds(Effect effect, double truth) {
    return effect.lower() <= truth && truth <= effect.upper() ? 1 : 0;
  }

  private static double covered(Table cells, String seColumn) {
    double[] responses = cells.numbers("response");
    double[] ses = cells.numbers(seColumn);
    double quantile = new NormalDistribution().inverseCumulativeProbability(1 - LEVEL / 2);
    return IntStream.range(0, cells.rows())
        .filter(i -> Double.isFinite(responses[i]))
        .mapToDouble(i -> Math.abs(responses[i] - RESPONSE) <= quantile * ses[i] ? 1 : 0)
        .average()
        .orElseThrow();
  }
}
