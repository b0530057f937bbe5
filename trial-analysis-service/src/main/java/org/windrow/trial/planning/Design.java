package org.windrow.trial.planning;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.windrow.model.field.PlanDescription;
import org.windrow.spatial.Stats;
import org.windrow.trial.design.PastLayer;

/**
 * Plots with their rates.
 *
 * @param rates for each input, each plot's
 * @param covariates each plot's standardised value of each layer that the rates were balanced on
 */
record Design(
    PlanDescription.Layout layout,
    PlotGrid grid,
    List<double[]> rates,
    Map<String, double[]> covariates,
    boolean inBlocks) {
  /** Empty if the rates cannot be dealt without a jump that is too large. */
  static Optional<Design> deal(
      PlanDescription.Layout layout,
      PlotGrid grid,
      List<TrialRates> inputs,
      List<PastLayer> layers,
      long seed) {
    Map<String, double[]> covariates = new LinkedHashMap<>();
    for (PastLayer layer : layers) {
      double[] means = grid.means(layer.points(), layer.values());
      if (!Stats.isConstant(means)) {
        covariates.put(layer.id(), Stats.standardised(means));
      }
    }
    // With no layer to go by, a slope across the field is the likeliest thing to be mistaken for a
    // gain.
    List<double[]> ground =
        Stream.concat(
                covariates.values().stream(),
                Stream.of(grid.centres().x(), grid.centres().y())
                    .filter(metres -> Stats.sd(metres) > grid.width() / 2)
                    .map(Stats::standardised))
            .toList();
    int[][] neighbours = grid.neighboursInPass();
    SplittableRandom seeds = new SplittableRandom(seed);
    List<Randomisation> dealt = new ArrayList<>();
    for (TrialRates input : inputs) {
      Randomisation rates = new Randomisation(input, neighbours, seeds.nextLong());
      if (!rates.removeJumps()) {
        return Optional.empty();
      }
      rates.balance(ground, dealt.isEmpty() ? null : dealt.get(0));
      dealt.add(rates);
    }
    return Optional.of(
        new Design(
            layout,
            grid,
            dealt.stream().map(Randomisation::rates).toList(),
            covariates,
            dealt.stream().allMatch(Randomisation::isInBlocks)));
  }

  /** Of an input's rate with some standardised values. */
  double correlation(int input, double[] values) {
    return Math.rint(1e4 * Stats.dot(Stats.standardised(rates.get(input)), values) / values.length)
        / 1e4;
  }
}
