package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;

/**
 * Whether a response varies, by dealing the treatments to the plots again. Real ground makes any
 * design's response look uneven, so the trial's must look more so than nearly all the others'.
 *
 * @param pattern the likeliest, if the response varies
 */
record VariationTest(double p, LocalResponse.@Nullable Fit pattern) {

  private static final int DESIGNS = 504;
  private static final int DESIGNS_WITH_NO_RIVAL = 216;
  private static final int DESIGNS_AT_ONCE = 24;

  /** After so many designs that look as uneven, the answer is plain (Besag and Clifford). */
  private static final int ENOUGH = 15;

  /**
   * Takes the terms that may vary, as the header cut them at every station. Empty if the trial is
   * too small to hold a pattern.
   */
  static Optional<VariationTest> of(
      LocalResponse local,
      List<double[]> cut,
      UnaryOperator<double[]> smear,
      Placebos placebos,
      EffectsModel.Fit fit) {

    EffectsModel.InputFit input = fit.inputs().get(0);
    double[] white = fit.simplest().residuals();
    double scale =
        Math.min(EffectsSummary.Variation.MOST_INFLATION, input.inflation()) * input.modelled();
    Function<Stream<double[]>, List<double[]>> whitened =
        terms -> fit.innovations().of(terms.map(Stats::centred).toList());
    List<LocalResponse.Fit> own = local.fits(whitened.apply(cut.stream().map(smear)), white, scale);
    if (own.isEmpty() || !(scale > 0)) {
      return Optional.empty();
    }
    double evidence = evidence(own);
    List<int[]> plots = placebos.plots().members();
    List<double[]> byPlot =
        cut.stream()
            .map(
                term ->
                    plots.stream()
                        .mapToDouble(plot -> Stats.median(Stats.select(term, plot)))
                        .toArray())
            .toList();
    UnaryOperator<double[]> recorder = placebos.recorder(input.blur());
    Function<Integer, Stream<double[]>> redealt =
        design -> {
          int[] deal = Stats.shuffled(plots.size(), new SplittableRandom(design).nextLong());
          return byPlot.stream().map(term -> recorder.apply(Stats.select(term, deal)));
        };
    int designs = 0;
    int asUneven = 0;
    while (designs < (asUneven == 0 ? DESIGNS_WITH_NO_RIVAL : DESIGNS) && asUneven < ENOUGH) {
      int first = designs;
      Parallel.Terms rivals =
          (from, to, count) -> {
            List<double[]> terms =
                whitened.apply(IntStream.range(first + from, first + to).boxed().flatMap(redealt));
            for (int at = 0; at < terms.size(); at += cut.size()) {
              List<LocalResponse.Fit> other =
                  local.fits(terms.subList(at, at + cut.size()), white, scale);
              count[0] += other.isEmpty() || evidence(other) >= evidence - 1e-9 ? 1 : 0;
            }
          };
      asUneven += (int) Parallel.sum(DESIGNS_AT_ONCE, Innovations.AT_ONCE, 1, rivals)[0];
      designs += DESIGNS_AT_ONCE;
    }
    double p = (asUneven + 1.0) / (designs + 1);
    return Optional.of(
        new VariationTest(
            p,
            p < EffectsSummary.Variation.LEVEL
                ? Collections.max(own, Comparator.comparingDouble(LocalResponse.Fit::logEvidence))
                : null));
  }

  private static double evidence(List<LocalResponse.Fit> fits) {
    double[] logs = fits.stream().mapToDouble(LocalResponse.Fit::logEvidence).toArray();
    double most = Stats.max(logs);
    return most
        + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - most)).average().orElseThrow());
  }
}
