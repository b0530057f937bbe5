package org.windrow.benchmarks.peers;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.model.data.Table;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.result.Effect;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.Factor;
import org.windrow.spatial.mixed.SpatialMixedModel;

/** Four treatments under an exponential covariance with a nugget, by the exact likelihood. */
final class ModelJobs {
  private ModelJobs() {}

  static PeerJob reml(PeerFiles files) {
    Table input = files.table("input");
    double[] rates = Arrays.stream(input.column("rate")).distinct().sorted().toArray();
    Factor treatment =
        Factor.of(
            Arrays.stream(input.column("rate"))
                .mapToInt(rate -> Arrays.binarySearch(rates, rate))
                .toArray(),
            rates.length);
    return () -> {
      SpatialMixedModel.Fit fit =
          new SpatialMixedModel(Points.of(input), LmmSettings.Likelihood.EXACT)
              .fit(treatment.design(), input.column("yield"), VariogramSettings.DEFAULT);
      return () -> {
        Table theirs = files.table("effects");
        double shortfall = theirs.column("logLik")[0] - fit.logLik().value();
        double effects =
            IntStream.range(1, rates.length)
                .mapToDouble(
                    level -> {
                      Effect ours = fit.effects().effect(fit.effects().term(level));
                      return Math.max(
                              Math.abs(ours.estimate() - theirs.column("estimate")[level]),
                              Math.abs(ours.se() - theirs.column("se")[level]))
                          / ours.se();
                    })
                .max()
                .orElseThrow();
        return PeerJob.Agreement.of(
            Math.abs(shortfall) < 0.01 && effects < 0.01,
            "Log-likelihood to %.0e; effects and their SEs to %.0e SE",
            Math.abs(shortfall),
            effects);
      };
    };
  }
}
