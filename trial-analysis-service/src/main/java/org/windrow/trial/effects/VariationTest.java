package org.windrow.trial.effects;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.Parallel;
import org.windrow.model.result.EffectsSummary;
import org.windrow.spatial.Stats;

/**
 * Whether a response varies, by dealing the treatments to the plots again. Real ground makes any
 * design's response look uneven, so the trial's must look more so than nearly all the others'.
 *
 * @param pattern the likeliest, if the response varies
 */
record VariationTest(double p, LocalResponse.@Nullable Fit pattern) {

  private static final double MOST_INFLATION = 2;
  private static final int DESIGNS = 500;
  private static final int DESIGNS_AT_ONCE = 20;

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
    // A response that varies inflates the placebos too, and must not be shrunk for that.
    double scale =
        Math.min(MOST_INFLATION, fit.inflation())
            * Stats.dot(fit.white(), fit.white())
            / fit.white().length;
    Function<Stream<double[]>, List<LocalResponse.Fit>> fitted =
        terms ->
            local.fits(
                fit.innovations().of(terms.map(Stats::centred).toList()), fit.white(), scale);
    List<LocalResponse.Fit> own = fitted.apply(cut.stream().map(smear));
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
    UnaryOperator<double[]> recorder = placebos.recorder(fit.blur());
    int designs = 0;
    int asUneven = 0;
    for (; designs < DESIGNS && asUneven < ENOUGH; designs += DESIGNS_AT_ONCE) {
      int first = designs;
      asUneven +=
          Collections.frequency(
              Parallel.list(
                  DESIGNS_AT_ONCE,
                  k -> {
                    int[] deal =
                        Stats.shuffled(plots.size(), new SplittableRandom(first + k).nextLong());
                    List<LocalResponse.Fit> other =
                        fitted.apply(
                            byPlot.stream().map(term -> recorder.apply(Stats.select(term, deal))));
                    return other.isEmpty() || evidence(other) >= evidence - 1e-9;
                  }),
              true);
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
    double most = fits.stream().mapToDouble(LocalResponse.Fit::logEvidence).max().orElseThrow();
    return most
        + Math.log(
            fits.stream()
                .mapToDouble(fit -> Math.exp(fit.logEvidence() - most))
                .average()
                .orElseThrow());
  }
}
