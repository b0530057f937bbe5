package org.windrow.trial.sda;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.model.field.SdaSettings;
import org.windrow.model.field.Trend;
import org.windrow.model.result.Effect;
import org.windrow.model.result.SdaSummary;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.trial.lmm.TrendSelection;

/** The mixed model of one treatment, which predicts what it would have given at other sites. */
final class ControlModel {
  private static final int MOST_POINTS_AT_ONCE = 2000;
  private static final int ANCHORS = 4;
  private static final int NEIGHBOURS_OF_AN_ANCHOR = 48;
  private static final int MOST_SITES_FOR_A_COVARIANCE = 200;

  /**
   * Some of the points, with their values and trend columns whitened by their covariance's factor.
   */
  private record Conditioning(
      Points points, double[] factor, double[] values, List<double[]> drift) {}

  private final Points points;
  private final double[] values;
  private final Coordinate centre;
  private final TrendSelection trend;
  private final Covariance covariance;
  private final FixedEffects mean;
  private final KdTree tree;
  private final @Nullable Conditioning onAll;

  ControlModel(Points points, double[] values, SdaSettings settings) {
    this.points = points;
    this.values = values;
    centre = new Coordinate(Stats.mean(points.x()), Stats.mean(points.y()));
    SpatialMixedModel model = SpatialMixedModel.quick(points);
    trend =
        TrendSelection.of(
            model,
            points,
            points.design(Trend.NONE),
            values,
            settings.covariance(),
            settings.trend());
    SpatialMixedModel.Fit fit = model.fit(trend.design(), values, settings.covariance());
    covariance = fit.covariance();
    tree = new KdTree(points);
    if (points.size() > MOST_POINTS_AT_ONCE) {
      onAll = null;
      mean = fit.effects();
    } else {
      onAll = condition(IntStream.range(0, points.size()).toArray());
      mean = FixedEffects.ofWhitened(onAll.drift(), onAll.values());
    }
  }

  SdaSummary.Model summary() {
    return new SdaSummary.Model(points.size(), covariance.summary(), trend.trend(), onAll == null);
  }

  /**
   * The mean of the readings at some sites, which lie in order along a boundary, less this
   * treatment's there.
   */
  Effect effect(Points all, double[] readings) {
    Points sites = all.select(spread(all.size(), MOST_SITES_FOR_A_COVARIANCE));
    Conditioning known = onAll != null ? onAll : condition(near(sites));
    double[] white = whiten(known.factor(), meanCovariances(known.points(), sites));
    // What the neighbours do not account for is left to the mean, with its own uncertainty.
    Effect fromMean =
        mean.effect(
            Stats.tabulate(
                known.drift().size(),
                term -> driftAt(sites, term) - Stats.dot(known.drift().get(term), white)));
    double variance =
        Stats.mean(meanCovariances(sites, sites))
            + covariance.nugget() / all.size()
            - Stats.dot(white, white)
            + fromMean.se() * fromMean.se();
    return FixedEffects.effect(
        Stats.mean(readings) - Stats.dot(white, known.values()) - fromMean.estimate(),
        Math.sqrt(Math.max(0, variance)),
        mean.degreesOfFreedom());
  }

  private double driftAt(Points sites, int term) {
    IntToDoubleFunction drift =
        s -> Trend.term(term - 1, sites.x()[s] - centre.x, sites.y()[s] - centre.y);
    return term == 0 ? 1 : Stats.mean(Stats.tabulate(sites.size(), drift));
  }

  private int[] near(Points sites) {
    KdTree.Nearest nearest = tree.nearest(NEIGHBOURS_OF_AN_ANCHOR);
    IntStream.Builder near = IntStream.builder();
    for (int site : spread(sites.size(), ANCHORS)) {
      IntStream.range(0, nearest.find(sites.x()[site], sites.y()[site]))
          .map(nearest::index)
          .forEach(near);
    }
    return near.build().distinct().toArray();
  }

  private static int[] spread(int size, int most) {
    int count = Math.min(size, most);
    return IntStream.range(0, count).map(k -> (int) ((k + 0.5) * size / count)).toArray();
  }

  private Conditioning condition(int[] some) {
    Points there = points.select(some);
    int n = some.length;
    double[] factor = new double[n * n];
    for (int a = 0; a < n; a++) {
      for (int b = 0; b < a; b++) {
        factor[a * n + b] = covariance.between(there.distance(a, b));
      }
      factor[a * n + a] = covariance.sill() * (1 + 1e-9);
    }
    if (Cholesky.factor(factor, n) < n) {
      throw SpatialMixedModel.singular();
    }
    return new Conditioning(
        there,
        factor,
        whiten(factor, Stats.select(values, some)),
        trend.design().stream().map(column -> whiten(factor, Stats.select(column, some))).toList());
  }

  private static double[] whiten(double[] factor, double[] column) {
    Cholesky.forward(factor, column.length, column, column.length);
    return column;
  }

  private double[] meanCovariances(Points from, Points sites) {
    double[] means = new double[from.size()];
    for (int i = 0; i < means.length; i++) {
      for (int s = 0; s < sites.size(); s++) {
        double dx = from.x()[i] - sites.x()[s];
        double dy = from.y()[i] - sites.y()[s];
        means[i] += covariance.between(Math.sqrt(dx * dx + dy * dy)) / sites.size();
      }
    }
    return means;
  }
}
