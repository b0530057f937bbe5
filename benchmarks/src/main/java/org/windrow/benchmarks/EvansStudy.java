package org.windrow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.simulator.Documents;
import org.windrow.simulator.EvansTrial;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.analysis.Analyses;
import org.windrow.trial.gwr.GwrAnalysis;

/** Repeats Evans's simulations: the error of the response by bandwidth, and the choice of model. */
final class EvansStudy {
  private static final double RESPONSE = 0.006;
  private static final double RESPONSE_TO_FIND = 0.008;
  private static final List<Double> BANDWIDTHS = List.of(8.9, 10.0, 22.5, 45.0, 60.0, 85.0, 100.0);

  private EvansStudy() {}

  static void run(int trials) {
    Tally errors = new Tally();
    Tally shares = new Tally();
    Parallel.blocks(
        trials,
        1,
        (seed, end) -> {
          for (boolean varying : List.of(false, true)) {
            GwrSummary gwr =
                gwr(EvansTrial.simulate(RESPONSE, varying, seed), "").summary(GwrSummary.class);
            GwrSettings.Model truth = varying ? GwrSettings.Model.LOCAL : GwrSettings.Model.GLOBAL;
            shares.add(
                "Right model, " + truth.label() + " response, our test",
                "",
                gwr.model() == truth ? 1 : 0);
            shares.add(
                "Right model, " + truth.label() + " response, AICc",
                "",
                requireNonNull(gwr.selection()).byAicc() == truth ? 1 : 0);
          }
          shares.add(
              "Field where local GWR finds 8 kg/kg",
              "",
              gwr(EvansTrial.simulate(RESPONSE_TO_FIND, false, seed), "model: local")
                  .summary(GwrSummary.class)
                  .significantShare());
          EvansTrial trial = EvansTrial.simulate(RESPONSE, true, seed);
          for (double bandwidth : BANDWIDTHS) {
            double[] misses =
                FixedEffects.less(
                    GwrAnalysis.localSlopes(
                        trial.points(), trial.rates(), trial.yields(), bandwidth),
                    trial.responses());
            errors.add(
                String.format("%5.1f m", bandwidth),
                "",
                10 * Math.sqrt(Stats.dot(misses, misses) / misses.length));
          }
        });
    errors.print(trials + " trials: RMSE of a varying response in kg/kg, by bandwidth");
    shares.print("%");
  }

  private static Document gwr(EvansTrial trial, String settings) {
    return requireNonNull(
        Documents.compute(
                "layers: [{id: yield, cleaning: {preset: none}}]\ntrials: [{id: t, gwr: {"
                    + settings
                    + "}}]",
                Map.of(
                    Names.cleaning("yield"),
                    Documents.cleaned(
                        trial.points(),
                        trial.yields(),
                        Map.of("rate", Documents.texts(trial.rates())))),
                (task, inputs) -> Analyses.compute(task, inputs, share -> {}))
            .get(Names.analysis("t", TrialAnalysis.GWR)));
  }
}
