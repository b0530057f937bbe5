package org.windrow.trial.gwr;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.VariogramSettings;
import org.windrow.spatial.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.GaussianField;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.spatial.mixed.Vecchia;

/**
 * The variance cᵀΣc of a GWR estimate cᵀy, with Σ from the spatial mixed model. GWR's own residuals
 * would understate Σ, since the local fit absorbs much of the field's variation.
 */
final class CorrelatedErrors {
  private static final int BATCHES = 4;
  private static final int DRAWS_IN_A_BATCH = 128;
  private static final int ANCHORS_BLENDED = 4;
  private static final double NEGLIGIBLE_WEIGHT = 1e-3;

  private final Covariance covariance;
  private final GaussianField field;

  CorrelatedErrors(Points points, Covariance covariance) {
    this.covariance = covariance;
    field = new GaussianField(new Vecchia(points), covariance.shape(), covariance.range());
  }

  static CorrelatedErrors estimate(RateData data) {
    return new CorrelatedErrors(
        data.points(),
        SpatialMixedModel.fit(
                data.points(),
                List.of(data.ones(), data.rates()),
                data.yields(),
                VariogramSettings.DEFAULT,
                LmmSettings.Likelihood.AUTO)
            .covariance());
  }

  Covariance covariance() {
    return covariance;
  }

  double varianceOf(double[] coefficients) {
    return covariance.nugget() * Stats.dot(coefficients, coefficients)
        + covariance.partialSill() * field.varianceOf(coefficients);
  }

  /**
   * For any targets, the ratio cᵀΣc / cᵀc of their local slope. The double sum would be quadratic
   * in a window's points, so it is taken from seeded draws of the errors, at points a fraction of a
   * bandwidth apart, and blended in between.
   */
  Function<Points, double[]> slopeVarianceRatios(LocalLines atPoints) {
    RateData data = atPoints.data;
    Points usable =
        data.points().select(IntStream.range(0, data.size()).filter(atPoints::hasSlope).toArray());
    Points anchors = usable.select(usable.thinned(atPoints.window.detail()));
    LocalLines lines = new LocalLines(data, atPoints.window, anchors);
    double[] correlated = new double[anchors.size()];
    for (int batch = 0; batch < BATCHES; batch++) {
      float[][] draws = field.simulate(DRAWS_IN_A_BATCH, batch);
      Parallel.blocks(
          anchors.size(),
          16,
          (from, to) ->
              IntStream.range(from, to)
                  .forEach(
                      anchor ->
                          correlated[anchor] += meanSquaredSlope(lines, anchor, draws) / BATCHES));
    }
    KdTree tree = new KdTree(anchors);
    return targets -> {
      KdTree.Nearest nearest = tree.nearest(ANCHORS_BLENDED);
      return Stats.tabulate(
          targets.size(),
          i ->
              covariance.nugget()
                  + covariance.partialSill()
                      * blend(nearest, nearest.find(targets.x()[i], targets.y()[i]), correlated));
    };
  }

  /** Over the draws, the mean of (cᵀe)² / cᵀc. */
  private static double meanSquaredSlope(LocalLines lines, int anchor, float[][] draws) {
    float[] slopes = new float[DRAWS_IN_A_BATCH];
    double[] sums = new double[2];
    RateData data = lines.data;
    int[] any = {0};
    data.sums()
        .tree()
        .within(
            lines.targets.x()[anchor],
            lines.targets.y()[anchor],
            lines.window.reach(NEGLIGIBLE_WEIGHT),
            (j, squaredDistance) -> {
              float coefficient =
                  (float)
                      (lines.window.weight(squaredDistance)
                          * (data.rates()[j] - lines.meanRates[anchor]));
              float[] errors = draws[j];
              for (int draw = 0; draw < DRAWS_IN_A_BATCH; draw++) {
                slopes[draw] += coefficient * errors[draw];
              }
              sums[0] += coefficient;
              sums[1] += (double) coefficient * coefficient;
              any[0] = j;
            });
    // The true coefficients sum to zero. What the cut-off tail leaves over would let the field's
    // level in.
    double[] levelled =
        Stats.tabulate(DRAWS_IN_A_BATCH, draw -> slopes[draw] - sums[0] * draws[any[0]][draw]);
    return Stats.dot(levelled, levelled) / (DRAWS_IN_A_BATCH * sums[1]);
  }

  private static double blend(KdTree.Nearest nearest, int count, double[] values) {
    double sum = 0;
    double total = 0;
    for (int rank = 0; rank < count; rank++) {
      double weight = 1 / (1e-6 + Math.pow(nearest.distance(rank), 2));
      sum += weight * values[nearest.index(rank)];
      total += weight;
    }
    return sum / total;
  }
}
