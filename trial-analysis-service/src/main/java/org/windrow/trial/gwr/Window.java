package org.windrow.trial.gwr;

import org.windrow.model.field.GwrSettings;

/**
 * A kernel at a bandwidth in metres, or if {@code adaptive} at the distance that holds so many
 * points. A point's own weight is 1.
 */
record Window(GwrSettings.Kernel kernel, double bandwidth, boolean adaptive) {
  double weight(double squaredDistance) {
    double squared = squaredDistance / (bandwidth * bandwidth);
    return switch (kernel) {
      case GAUSSIAN -> Math.exp(-squared / 2);
      case EXPONENTIAL -> Math.exp(-Math.sqrt(squared));
      case BISQUARE -> squared < 1 ? (1 - squared) * (1 - squared) : 0;
      case TRICUBE -> squared < 1 ? cube(1 - squared * Math.sqrt(squared)) : 0;
      case BOXCAR -> squared < 1 ? 1 : 0;
    };
  }

  /** The distance beyond which every weight is below {@code negligible}. */
  double reach(double negligible) {
    return bandwidth
        * switch (kernel) {
          case GAUSSIAN -> Math.sqrt(-2 * Math.log(negligible));
          case EXPONENTIAL -> -Math.log(negligible);
          case BISQUARE, TRICUBE, BOXCAR -> 1;
        };
  }

  /** A distance over which the window's content changes little. */
  double detail() {
    return reach(Math.exp(-1)) / (kernel == GwrSettings.Kernel.EXPONENTIAL ? 2 : 4);
  }

  private static double cube(double value) {
    return value * value * value;
  }
}
