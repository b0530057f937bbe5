package org.windrow.geostat.method;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.covariance.CorrelationFunction;

/** Fits an ellipse of ranges to the directional variograms. */
final class AnisotropyFit {
  private static final double GREATEST_RATIO = 8;

  private AnisotropyFit() {}

  static SurfaceSummary.AnisotropyCheck of(
      EmpiricalVariogram variogram, CorrelationFunction shape) {
    ToDoubleFunction<double[]> misfit =
        point ->
            WlsFit.byDirection(variogram, VariogramSettings.DEFAULT, at(point))
                .fit(shape)
                .weightedSse();
    double circle = misfit.applyAsDouble(new double[2]);
    if (!(circle > 0)) {
      return new SurfaceSummary.AnisotropyCheck(Anisotropy.NONE, 0);
    }
    double bound = Math.log(GREATEST_RATIO);
    Minimiser.Minimum best =
        Minimiser.fromBest(
            point -> misfit.applyAsDouble(point) / circle,
            List.of(new double[2]),
            1,
            new double[] {-bound, -bound},
            new double[] {bound, bound},
            1e-2);
    return new SurfaceSummary.AnisotropyCheck(at(best.point()), Math.max(0, 1 - best.value()));
  }

  /**
   * The log of the ratio times the cosine and sine of twice the direction, which is smooth at a
   * circle.
   */
  private static Anisotropy at(double[] point) {
    return new Anisotropy(
        (Math.toDegrees(Math.atan2(point[1], point[0])) / 2 + 180) % 180,
        Math.min(GREATEST_RATIO, Math.exp(Math.hypot(point[0], point[1]))));
  }
}
