package org.windrow.trial.lmm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.Parallel;
import org.windrow.model.result.Effect;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.SpaceFilling;
import org.windrow.spatial.mixed.Criterion;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.RandomEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.spatial.mixed.Vecchia;
import org.windrow.trial.design.TreatmentTerms;
import org.windrow.trial.design.TrialPoints;

/**
 * A mixed model in which the response to treatment varies smoothly across the field, as a sum of
 * bumps with random heights, on top of correlated errors and an effect for each plot.
 *
 * <p>Its columns are the plots, the bumps of each varying term, the intercept, the treatment terms,
 * the covariates and the yield.
 */
public final class VaryingResponse {
  private static final int MOST_BUMPS = 30;
  private static final int MOST_BUMPS_IN_ALL = 90;
  private static final int POINTS_FOR_A_BUMP = 15;

  private final TreatmentTerms terms;
  private final int varying;
  private final Groups plots;
  private final Points knots;
  private final double reach;
  private final List<double[]> columns = new ArrayList<>();
  private final double[] termMeans;

  /** Of a rate only the slope varies, and of named treatments each one's effect. */
  public VaryingResponse(TrialPoints trial, TreatmentTerms terms) {
    this.terms = terms;
    varying = trial.layout().numeric() ? 1 : terms.names().size();
    plots = trial.replicatedPlots();
    knots =
        SpaceFilling.of(
            trial.points(),
            Math.max(
                2,
                Math.min(
                    Math.min(MOST_BUMPS, MOST_BUMPS_IN_ALL / varying),
                    trial.size() / POINTS_FOR_A_BUMP / varying)));
    KdTree.Nearest nearest = new KdTree(knots).nearest(2);
    reach =
        Math.max(
            0.01,
            0.7
                * Stats.median(
                    Stats.tabulate(
                        knots.size(),
                        k -> nearest.distance(nearest.find(knots.x()[k], knots.y()[k]) - 1))));
    termMeans = terms.columns().stream().mapToDouble(Stats::mean).toArray();
    double[][] bumps = bumps(trial.points());
    for (double[] term : terms.columns().subList(0, varying)) {
      double[] centred = Stats.centred(term);
      Arrays.stream(bumps)
          .forEach(bump -> columns.add(Stats.tabulate(bump.length, i -> bump[i] * centred[i])));
    }
    columns.addAll(fixed(trial, terms));
    columns.add(Stats.centred(trial.yields()));
  }

  /** The intercept, and the treatment terms and covariates about their means. */
  public static List<double[]> fixed(TrialPoints trial, TreatmentTerms terms) {
    return Stream.of(
            Stream.of(trial.ones()),
            terms.columns().stream().map(Stats::centred),
            trial.covariates().values().stream())
        .flatMap(some -> some)
        .toList();
  }

  /** Each bump's height at each position. They sum to 1 everywhere. */
  public double[][] bumps(Points at) {
    double[][] bumps = new double[knots.size()][at.size()];
    Parallel.blocks(
        at.size(),
        1024,
        (from, to) -> {
          double[] heights = new double[bumps.length];
          for (int i = from; i < to; i++) {
            double total = 0;
            for (int k = 0; k < heights.length; k++) {
              double dx = at.x()[i] - knots.x()[k];
              double dy = at.y()[i] - knots.y()[k];
              heights[k] = Math.exp(-Math.min(60, (dx * dx + dy * dy) / (2 * reach * reach)));
              total += heights[k];
            }
            for (int k = 0; k < heights.length; k++) {
              bumps[k][i] = heights[k] / total;
            }
          }
        });
    return bumps;
  }

  public CrossProducts products(Vecchia vecchia, Covariance errors, int from, int to) {
    return vecchia.products(plots, columns, errors, from, to);
  }

  public RandomEffects.Fit fit(CrossProducts products) {
    return fit(products, varying * knots.size());
  }

  private RandomEffects.Fit fit(CrossProducts products, int bumps) {
    return RandomEffects.fit(
            products,
            IntStream.of(plots.count(), bumps).filter(count -> count > 0).toArray(),
            Criterion.REML)
        .orElseThrow(SpatialMixedModel::collinear);
  }

  /** The likelihood ratio test that the response is the same everywhere. */
  public double pOfUniformity(CrossProducts products) {
    int bumps = varying * knots.size();
    return fit(products)
            .logLik()
            .pAgainst(
                fit(
                        products.select(
                            IntStream.range(0, products.size())
                                .filter(
                                    column ->
                                        column < plots.count() || column >= plots.count() + bumps)
                                .toArray()),
                        0)
                    .logLik())
        / 2;
  }

  /** The variance of an error that a whole plot shares; 0 unless it is significant. */
  public double plotVariance(CrossProducts products) {
    if (plots.count() == 0) {
      return 0;
    }
    RandomEffects.Fit with = fit(products);
    RandomEffects.Fit without =
        RandomEffects.fit(
                products.select(IntStream.range(plots.count(), products.size()).toArray()),
                new int[] {varying * knots.size()},
                Criterion.REML)
            .orElseThrow(SpatialMixedModel::collinear);
    return with.logLik().pAgainst(without.logLik()) / 2 < 0.05
        ? with.ratios()[0] * with.scale()
        : 0;
  }

  /**
   * The contrast for the yield gained over the baseline by a treatment, where the bumps are so
   * high.
   */
  public double[] gain(String treatment, double[] bumps) {
    double[] gain = terms.gain(treatment);
    double[] contrast = new double[plots.count() + columns.size() - 1];
    for (int term = 0; term < varying; term++) {
      for (int k = 0; k < bumps.length; k++) {
        contrast[plots.count() + term * bumps.length + k] = gain[term] * bumps[k];
      }
    }
    System.arraycopy(gain, 0, contrast, plots.count() + varying * bumps.length + 1, gain.length);
    return contrast;
  }

  /** For each position, each treatment term's coefficient under a fit. */
  public double[][] responses(RandomEffects.Fit fit, double[][] bumps) {
    double[] coefficients = fit.effects().coefficients();
    return IntStream.range(0, bumps[0].length)
        .mapToObj(
            i ->
                Stats.tabulate(
                    termMeans.length,
                    term ->
                        coefficients[plots.count() + varying * bumps.length + 1 + term]
                            + (term < varying
                                ? IntStream.range(0, bumps.length)
                                    .mapToDouble(
                                        k ->
                                            bumps[k][i]
                                                * coefficients[
                                                    plots.count() + term * bumps.length + k])
                                    .sum()
                                : 0)))
        .toArray(double[][]::new);
  }

  /**
   * Estimates a contrast on other data than a fit's. They are asked only how much of that fit's
   * pattern is real, so a pattern of noise comes out as none.
   */
  public Effect onOtherData(double[] contrast, RandomEffects.Fit trained, CrossProducts other) {
    int first = plots.count();
    int end = first + varying * knots.size();
    double[] pattern = Arrays.copyOfRange(trained.effects().coefficients(), first, end);
    double[] collapsed =
        Stream.of(
                Arrays.copyOf(contrast, first),
                new double[] {Stats.dot(pattern, Arrays.copyOfRange(contrast, first, end))},
                Arrays.copyOfRange(contrast, end, contrast.length))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return fit(other.combine(first, pattern), 0).effects().effect(collapsed);
  }
}
