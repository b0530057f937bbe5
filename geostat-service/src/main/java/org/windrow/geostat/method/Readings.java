package org.windrow.geostat.method;

import java.util.List;
import java.util.Optional;
import org.windrow.model.field.Trend;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.LeastSquares;

/**
 * A layer's values at their positions.
 *
 * @param spacing of the points, which on a harvest is the gap between passes
 */
record Readings(Points points, double[] values, double spacing, KdTree tree) {
  /** Up to this many are samples, and more are a sensor's. */
  private static final int MOST_SAMPLES = 200;

  static Readings of(Points points, double[] values) {
    return new Readings(points, values, PointSpacing.of(points), new KdTree(points));
  }

  int size() {
    return values.length;
  }

  boolean isSparse() {
    return size() <= MOST_SAMPLES;
  }

  /** What a least-squares trend leaves; empty if the points cannot carry it. */
  Optional<double[]> residuals(Trend trend) {
    if (trend == Trend.NONE) {
      return Optional.of(values);
    }
    List<double[]> design = points.design(trend);
    return LeastSquares.fit(design, values).map(fit -> fit.residuals(design, values));
  }
}
