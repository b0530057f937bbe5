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
 * @param unexplained the share of the placebos' variance that is left beside it
 */
record VariationTest(double p, LocalResponse.@Nullable Fit pattern, double unexplained) {
  /** A response that varies inflates the placebos too. Past this, that is taken for the pattern. */
  private static final double MOST_INFLATION = 1.2;

  private static final int PLACEBOS = 120;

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
      EffectsModel.Input laidOut,
      EffectsModel.Fit fit) {
    Placebos placebos = laidOut.placebos();

    EffectsModel.InputFit input = fit.inputs().get(0);
    double[] white = fit.simplest().residuals();
    double scale = Math.min(MOST_INFLATION, input.inflation()) * input.modelled();
    Function<Stream<double[]>, List<double[]>> whitened =
        terms -> fit.innovations().of(terms.map(Stats::centred).toList());
    List<double[]> recorded = whitened.apply(cut.stream().map(smear));
    List<LocalResponse.Fit> own = local.fits(recorded, white, scale);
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
    if (p >= EffectsSummary.Variation.LEVEL) {
      return Optional.of(new VariationTest(p, null, 1));
    }
    double whole = input.inflation() * input.modelled();
    double left = scale;
    if (placebos.isHarvest()) {
      // The pattern's errors are what the placebos find once it is taken out.
      double[] rest = local.without(likeliest(own), recorded, white);
      double[] found =
          placebos
              .calibrate(
                  input.blur(),
                  fit.innovations(),
                  fit.simplest(),
                  List.of(rest),
                  laidOut.plotFreedom(),
                  PLACEBOS)
              .ofFurther();
      left =
          Math.min(
              whole,
              Math.max(found.length == 0 ? scale : found[0], Stats.dot(rest, rest) / rest.length));
    }
    return Optional.of(
        new VariationTest(p, likeliest(local.fits(recorded, white, left)), left / whole));
  }

  private static LocalResponse.Fit likeliest(List<LocalResponse.Fit> fits) {
    return Collections.max(fits, Comparator.comparingDouble(LocalResponse.Fit::logEvidence));
  }

  private static double evidence(List<LocalResponse.Fit> fits) {
    double[] logs = fits.stream().mapToDouble(LocalResponse.Fit::logEvidence).toArray();
    double most = Stats.max(logs);
    return most
        + Math.log(Arrays.stream(logs).map(log -> Math.exp(log - most)).average().orElseThrow());
  }
}
