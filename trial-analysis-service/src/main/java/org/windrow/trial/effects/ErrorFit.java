package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.function.Function;

/** Fits the errors' model in two rounds, between which the blur is found. */
final class ErrorFit {
  private static final int FIRST_STEPS = 5;
  private static final int LATER_STEPS = 3;

  /**
   * Of the errors' whole variance, added to each station's noise. The fitted model would lean on
   * the finest contrasts, and those are the ones that a slightly wrong footprint or position
   * spoils.
   */
  private static final double DISTRUST_OF_DETAIL = 0.5;

  /** The same for broad patches. Ground far from an edge says less of it than the fit believes. */
  private static final double DISTRUST_OF_DISTANCE = 0.4;

  /** What the records are. */
  enum Kind {
    PLOTS,
    /** Noisy ground, wild stations and odd passes count for less. */
    HARVEST,
    /** They count in full, since the treatment may be what ruined the crop there. */
    HARVEST_WITH_LOSSES
  }

  private final ErrorScales scales;
  private final ErrorModel model;
  private final Kind kind;
  private double[] variances = new double[0];
  private Innovations innovations;

  ErrorFit(ErrorScales scales, Kind kind) {
    this.scales = scales;
    this.kind = kind;
    model = new ErrorModel(scales);
    innovations = Innovations.independent(scales.points().size());
  }

  /** Takes the residuals of plain least squares, and those of a fit under any other errors. */
  Innovations start(double[] plain, Function<Innovations, double[]> residuals) {
    variances = model.improve(model.firstVariances(plain), plain, FIRST_STEPS);
    return whiten(residuals);
  }

  /** The first errors held what a wrong blur and plain least squares left of the treatment. */
  Innovations finish(Function<Innovations, double[]> residuals) {
    double[] left = residuals.apply(innovations);
    if (kind == Kind.HARVEST) {
      model.doubtOddPasses(innovations, left);
    }
    variances = model.improve(variances, left, LATER_STEPS);
    return whiten(residuals);
  }

  private Innovations whiten(Function<Innovations, double[]> residuals) {
    innovations = model.innovations(kind == Kind.PLOTS ? variances : distrusted(variances));
    if (kind == Kind.HARVEST) {
      innovations = innovations.evened(scales.points(), residuals.apply(innovations));
    }
    return innovations;
  }

  /** The variances that a harvest is weighed by, where its errors have these. */
  static double[] distrusted(double[] variances) {
    double[] used = variances.clone();
    double whole = Arrays.stream(variances).sum();
    used[used.length - 1] += DISTRUST_OF_DETAIL * whole;
    used[ErrorScales.BROAD] += DISTRUST_OF_DISTANCE * whole;
    return used;
  }
}
