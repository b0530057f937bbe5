package org.windrow.spatial.covariance;

import org.windrow.model.field.CovarianceModel;

/**
 * The name that format 1 gave to a correlation function.
 *
 * @deprecated use {@link CorrelationFunction}
 */
@Deprecated
public final class Shape extends CorrelationFunction {
  public Shape(CovarianceModel model, double smoothness) {
    super(model, smoothness);
  }

  public static Shape of(CovarianceModel model) {
    return new Shape(model, 0.5);
  }
}
