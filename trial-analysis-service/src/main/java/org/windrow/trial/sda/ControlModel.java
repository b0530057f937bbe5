package org.windrow.trial.sda;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.SdaSettings;
import org.windrow.model.field.Trend;
import org.windrow.model.field.TrendChoice;
import org.windrow.model.result.Effect;
import org.windrow.model.result.SdaSummary;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.CrossProducts;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;
import org.windrow.trial.lmm.TrendSelection;

/** The mixed model of one treatment, which predicts what it would have given at other sites. */
final class ControlModel {
  private static final int MOST_POINTS_AT_ONCE = 2000;
  private static final int ANCHORS = 4;
  private static final int NEIGHBOURS_OF_AN_ANCHOR = 36;
  private static final int MOST_SITES_FOR_A_COVARIANCE = 200;

  private final Points points;
  private final double[] values;
  private final Covariance covariance;
  private final Trend trend;
  private final KdTree tree;
  private final @Nullable Conditioning onAll;

  ControlModel(Points points, double[] values, SdaSettings settings) {
    this.points = points;
    this.values = values;
    boolean local = points.size() > MOST_POINTS_AT_ONCE;
    SpatialMixedModel model = SpatialMixedModel.quick(points);
    // A local mean follows any trend.
    TrendSelection chosen =
        TrendSelection.of(
            model,
            points,
            points.design(Trend.NONE),
            values,
            settings.covariance(),
            local && settings.trend() == TrendChoice.AUTO ? TrendChoice.NONE : settings.trend());
    trend = chosen.trend();
    covariance = model.fit(chosen.design(), values, settings.covariance()).covariance();
    tree = new KdTree(points);
    onAll = local ? null : new Conditioning(points, values, covariance, trend);
  }

  SdaSummary.Model summary() {
    return new SdaSummary.Model(points.size(), covariance.summary(), trend, onAll == null);
  }

  /**
   * The mean of the readings at some sites, which lie in order along a boundary, less this
   * treatment's there.
   */
  Effect effect(Points sites, double[] readings) {
    double[] prediction =
        (onAll != null ? onAll : near(sites))
            .predict(sites.select(spread(sites.size(), MOST_SITES_FOR_A_COVARIANCE)), sites.size());
    return FixedEffects.effect(
        Stats.mean(readings) - prediction[0],
        Math.sqrt(prediction[1]),
        Math.max(1, points.size() - 1 - trend.terms()));
  }

  private Conditioning near(Points sites) {
    KdTree.Nearest nearest = tree.nearest(NEIGHBOURS_OF_AN_ANCHOR);
    int[] near =
        Arrays.stream(spread(sites.size(), ANCHORS))
            .flatMap(
                site ->
                    Arrays.stream(
                        IntStream.range(0, nearest.find(sites.x()[site], sites.y()[site]))
                            .map(nearest::index)
                            .toArray()))
            .distinct()
            .toArray();
    return new Conditioning(
        points.select(near), Stats.select(values, near), covariance, Trend.NONE);
  }

  private static int[] spread(int size, int most) {
    int count = Math.min(size, most);
    return IntStream.range(0, count).map(k -> (int) ((k + 0.5) * size / count)).toArray();
  }

  /** Universal kriging of the mean of new readings, from a fixed set of points. */
  private static final class Conditioning {
    private final Points points;
    private final Covariance covariance;
    private final double centreX;
    private final double centreY;
    private final double[] factor;
    private final double[] whiteValues;
    private final List<double[]> whiteDrift;
    private final double[] information;

    Conditioning(Points points, double[] values, Covariance covariance, Trend trend) {
      this.points = points;
      this.covariance = covariance;
      int n = points.size();
      centreX = Stats.mean(points.x());
      centreY = Stats.mean(points.y());
      factor = new double[n * n];
      for (int a = 0; a < n; a++) {
        for (int b = 0; b < a; b++) {
          factor[a * n + b] = covariance.between(points.distance(a, b));
        }
        factor[a * n + a] = covariance.sill() * (1 + 1e-9);
      }
      if (Cholesky.factor(factor, n) < n) {
        throw SpatialMixedModel.singular();
      }
      whiteValues = whiten(values.clone());
      whiteDrift = points.design(trend).stream().map(this::whiten).toList();
      information = CrossProducts.of(whiteDrift).gram();
      if (Cholesky.factor(information, whiteDrift.size()) < whiteDrift.size()) {
        throw SpatialMixedModel.collinear();
      }
    }

    private double[] whiten(double[] column) {
      Cholesky.forward(factor, column.length, column, column.length);
      return column;
    }

    /** The prediction and its error's variance, for {@code count} sites that these stand for. */
    double[] predict(Points sites, int count) {
      double[] white = whiten(meanCovariances(points, sites));
      int terms = whiteDrift.size();
      double[] shortfall =
          Stats.tabulate(
              terms,
              term ->
                  (term == 0
                          ? 1
                          : Stats.mean(
                              Stats.tabulate(
                                  sites.size(),
                                  s ->
                                      Trend.term(
                                          term - 1,
                                          sites.x()[s] - centreX,
                                          sites.y()[s] - centreY))))
                      - Stats.dot(whiteDrift.get(term), white));
      double[] projected =
          Stats.tabulate(terms, term -> Stats.dot(whiteDrift.get(term), whiteValues));
      Cholesky.forward(information, terms, shortfall, terms);
      Cholesky.forward(information, terms, projected, terms);
      return new double[] {
        Stats.dot(white, whiteValues) + Stats.dot(shortfall, projected),
        Math.max(
            0,
            Stats.mean(meanCovariances(sites, sites))
                + covariance.nugget() / count
                - Stats.dot(white, white)
                + Stats.dot(shortfall, shortfall))
      };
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
}
