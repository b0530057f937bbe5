package org.windrow.spatial;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.windrow.model.runtime.Cancellation;

/**
 * Minimises without derivatives, inside bounds. The function may be infinite where it has no value.
 */
public final class Minimiser {
  private static final int MAX_EVALUATIONS = 400;

  /** The best point that was seen. */
  public record Minimum(double[] point, double value) {}

  private final ToDoubleFunction<double[]> function;
  private Minimum best;
  private double worst = Double.NEGATIVE_INFINITY;

  private Minimiser(ToDoubleFunction<double[]> function, double[] start) {
    this.function = function;
    best = new Minimum(start, Double.POSITIVE_INFINITY);
  }

  /** Brent's method between two bounds. */
  public static Minimum between(
      DoubleUnaryOperator function, double lower, double start, double upper, double tolerance) {
    Minimiser search =
        new Minimiser(point -> function.applyAsDouble(point[0]), new double[] {start});
    new BrentOptimizer(1e-12, tolerance)
        .optimize(
            new MaxEval(MAX_EVALUATIONS),
            new UnivariateObjectiveFunction(x -> search.evaluate(new double[] {x})),
            GoalType.MINIMIZE,
            new SearchInterval(lower, upper, start));
    return search.best;
  }

  /** Tries evenly spaced points, then refines the best between its neighbours. */
  public static Minimum scan(
      DoubleUnaryOperator function, double lower, double upper, int steps, double tolerance) {
    double step = (upper - lower) / steps;
    double[] values = Stats.tabulate(steps + 1, i -> function.applyAsDouble(lower + i * step));
    double start = lower + step * Stats.order(values)[0];
    return between(
        function,
        Math.min(start, Math.max(lower, start - step)),
        start,
        Math.max(start, Math.min(upper, start + step)),
        tolerance);
  }

  /** Local searches from the best few of some starting points. */
  public static Minimum fromBest(
      ToDoubleFunction<double[]> function,
      List<double[]> starts,
      int searches,
      double[] lower,
      double[] upper,
      double tolerance) {
    return fromBest(function, starts, searches, lower, upper, tolerance, 0);
  }

  /** The same, but a search also ends once a round of steps gains less than {@code leastGain}. */
  public static Minimum fromBest(
      ToDoubleFunction<double[]> function,
      List<double[]> starts,
      int searches,
      double[] lower,
      double[] upper,
      double tolerance,
      double leastGain) {
    Comparator<Minimum> byValue = Comparator.comparingDouble(Minimum::value);
    return starts.stream()
        .map(start -> new Minimum(start, function.applyAsDouble(start)))
        .sorted(byValue)
        .limit(searches)
        .map(start -> near(function, start.point(), lower, upper, 1, tolerance, leastGain))
        .min(byValue)
        .orElseThrow();
  }

  /** A local search from {@code start}, whose first steps have the length {@code radius}. */
  public static Minimum near(
      ToDoubleFunction<double[]> function,
      double[] start,
      double[] lower,
      double[] upper,
      double radius,
      double tolerance,
      double leastGain) {
    if (start.length == 0) {
      return new Minimum(start, function.applyAsDouble(start));
    }
    if (start.length == 1) {
      return along(
          x -> function.applyAsDouble(new double[] {x}),
          lower[0],
          start[0],
          upper[0],
          2 * radius,
          tolerance);
    }
    Minimiser search = new Minimiser(function, start);
    int round = (start.length + 1) * (start.length + 2) / 2;
    List<Double> bests = new ArrayList<>();
    MultivariateFunction watched =
        point -> {
          int count = bests.size();
          if (count > round + 2
              && bests.get(count - 1 - round) - bests.get(count - 1) < leastGain) {
            throw new TooManyEvaluationsException(count);
          }
          double value = search.evaluate(point);
          bests.add(search.best.value());
          return value;
        };
    try {
      new BOBYQAOptimizer(round, radius, tolerance)
          .optimize(
              new MaxEval(MAX_EVALUATIONS),
              new ObjectiveFunction(watched),
              GoalType.MINIMIZE,
              new InitialGuess(start),
              new SimpleBounds(lower, upper));
    } catch (MathIllegalStateException e) {
      // BOBYQA gives up, or is stopped, on a flat function, where the best point so far is as good
      // as any.
      return search.best;
    }
    return search.best;
  }

  /** Moves the bracket on for as long as the minimum lies at its end. */
  private static Minimum along(
      DoubleUnaryOperator function,
      double lower,
      double start,
      double upper,
      double reach,
      double tolerance) {
    Minimum found =
        between(
            function,
            Math.max(lower, start - reach),
            start,
            Math.min(upper, start + reach),
            tolerance);
    return Math.abs(found.point()[0] - start) > 0.9 * reach
        ? along(function, lower, found.point()[0], upper, 2 * reach, tolerance)
        : found;
  }

  private double evaluate(double[] point) {
    Cancellation.check();
    double value = function.applyAsDouble(point);
    if (value < best.value()) {
      best = new Minimum(point.clone(), value);
    }
    if (Double.isFinite(value)) {
      worst = Math.max(worst, value);
      return value;
    }
    // Both methods interpolate, so they need a finite stand-in.
    return Double.isFinite(worst) ? worst + 10 : 1e30;
  }
}
