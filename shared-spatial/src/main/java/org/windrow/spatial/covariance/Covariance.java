package org.windrow.spatial.covariance;

import org.windrow.model.result.VariogramSummary;

/** A stationary, isotropic covariance. The range is the scale parameter, in metres. */
public record Covariance(Shape shape, double nugget, double partialSill, double range) {
  /** The covariance of two different readings this far apart, so without the nugget even at 0. */
  public double between(double distance) {
    return partialSill * shape.correlation(distance / range);
  }

  public double sill() {
    return nugget + partialSill;
  }

  public Covariance scaled(double factor) {
    return new Covariance(shape, nugget * factor, partialSill * factor, range);
  }

  public VariogramSummary summary() {
    return new VariogramSummary(
        shape.model(),
        nugget,
        partialSill,
        range,
        shape.smoothness(),
        partialSill > 0 ? range * shape.practicalFactor() : 0,
        sill() > 0 ? partialSill / sill() : 0);
  }
}
