package org.windrow.geostat.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.result.VariogramSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;

/**
 * Fits a variogram model by least squares with weights pairs / distance². For a given range the two
 * variances have a closed form, so only the range is searched, and no starting values are needed.
 */
final class WlsFit {
  private static final double SMOOTHEST_FITTED = 5;
  private static final double ROUGHEST_FITTED = 0.2;
  private static final double LEAST_SHORT_RANGE_SHARE = 0.03;

  /** A model and its weighted sum of squares. */
  record Fitted(Covariance covariance, double weightedSse) {}

  private final VariogramSettings given;
  private final double[] distances;
  private final double[] semivariances;
  private final double[] weights;

  static WlsFit of(EmpiricalVariogram variogram, VariogramSettings given) {
    return new WlsFit(
        variogram.lags().stream().filter(lag -> lag.distance() > 0).toList(),
        variogram.cutoff(),
        given,
        Anisotropy.NONE);
  }

  /** Fits all directions at once. The range is that of the anisotropy's own direction. */
  static WlsFit byDirection(
      EmpiricalVariogram variogram, VariogramSettings given, Anisotropy anisotropy) {
    return new WlsFit(variogram.directional(), variogram.cutoff(), given, anisotropy);
  }

  private WlsFit(
      List<EmpiricalVariogram.Lag> lags,
      double cutoff,
      VariogramSettings given,
      Anisotropy anisotropy) {
    this.given = given;
    distances =
        lags.stream()
            .mapToDouble(
                lag -> {
                  double angle = Math.toRadians(lag.direction() - anisotropy.direction());
                  return lag.distance()
                      * Math.hypot(Math.cos(angle), anisotropy.ratio() * Math.sin(angle));
                })
            .toArray();
    semivariances = lags.stream().mapToDouble(EmpiricalVariogram.Lag::semivariance).toArray();
    weights =
        lags.stream().mapToDouble(lag -> lag.pairs() / (lag.distance() * lag.distance())).toArray();
    long free =
        Stream.of(given.nugget(), given.partialSill(), given.range())
            .filter(Objects::isNull)
            .count();
    if (lags.size() < free) {
      throw InputException.of(
              "mapping.few-lags", "lags", lags.size(), "cutoff", Quantity.metres(cutoff))
          .about("mapping", "variogram", "cutoff");
    }
  }

  Fitted fit(CovarianceModel model) {
    if (model != CovarianceModel.MATERN || given.smoothness() != null || distances.length == 0) {
      return fit(new CorrelationFunction(model, requireNonNullElse(given.smoothness(), 0.5)));
    }
    return best(
        smoothness -> fit(new CorrelationFunction(model, smoothness)),
        ROUGHEST_FITTED,
        SMOOTHEST_FITTED,
        6,
        1e-3);
  }

  /** Searches one parameter by its logarithm. */
  private static Fitted best(
      DoubleFunction<Fitted> fit, double least, double most, int steps, double tolerance) {
    DoubleUnaryOperator misfit = log -> fit.apply(Math.exp(log)).weightedSse();
    Minimiser.Minimum found =
        Minimiser.scan(misfit, Math.log(least), Math.log(most), steps, tolerance);
    return fit.apply(Math.exp(found.point()[0]));
  }

  Fitted fit(CorrelationFunction shape) {
    if (given.range() != null) {
      return fit(shape, given.range().in(Unit.METRE));
    }
    // Structure within the first lag cannot be told from a nugget.
    double shortest = Stats.min(distances) / shape.practicalFactor();
    return best(range -> fit(shape, range), shortest, 100 * Stats.max(distances), 120, 1e-7);
  }

  private Fitted fit(CorrelationFunction shape, double range) {
    double[] rise =
        Arrays.stream(distances).map(distance -> 1 - shape.correlation(distance / range)).toArray();
    double w = sum(i -> 1);
    double r = sum(i -> rise[i]);
    double rr = sum(i -> rise[i] * rise[i]);
    double g = sum(i -> semivariances[i]);
    double rg = sum(i -> rise[i] * semivariances[i]);
    DoubleUnaryOperator bestNugget =
        partialSill ->
            given.nugget() != null ? given.nugget() : Math.max(0, (g - partialSill * r) / w);
    DoubleUnaryOperator bestSill =
        nugget ->
            given.partialSill() != null
                ? given.partialSill()
                : rr > 0 ? Math.max(0, (rg - nugget * r) / rr) : 0;
    // The optimum has no partial sill, no nugget, or both above zero.
    DoubleStream.Builder sills =
        DoubleStream.builder()
            .add(requireNonNullElse(given.partialSill(), 0.0))
            .add(bestSill.applyAsDouble(requireNonNullElse(given.nugget(), 0.0)));
    double determinant = w * rr - r * r;
    if (given.partialSill() == null && determinant > 1e-12 * w * rr) {
      sills.add(Math.max(0, (w * rg - r * g) / determinant));
    }
    return sills
        .build()
        .mapToObj(
            partialSill -> {
              double nugget = bestNugget.applyAsDouble(partialSill);
              return new Fitted(
                  new Covariance(shape, nugget, partialSill, range),
                  sum(i -> Math.pow(semivariances[i] - nugget - partialSill * rise[i], 2)));
            })
        .min(Comparator.comparingDouble(Fitted::weightedSse))
        .orElseThrow();
  }

  /**
   * A model with as much of its nugget moved to a second structure, of the given short range, as
   * these lags call for; empty if that is little.
   */
  Optional<Fitted> withShortRange(Covariance main, double range) {
    double[] near = Arrays.stream(distances).map(distance -> Math.exp(-distance / range)).toArray();
    double[] excess =
        Stats.tabulate(
            near.length, i -> main.sill() - main.between(distances[i]) - semivariances[i]);
    double moved =
        Math.min(main.nugget(), sum(i -> near[i] * excess[i]) / sum(i -> near[i] * near[i]));
    return moved > LEAST_SHORT_RANGE_SHARE * main.sill()
        ? Optional.of(
            new Fitted(
                new Covariance(
                    main.function(),
                    main.nugget() - moved,
                    main.partialSill(),
                    main.range(),
                    new VariogramSummary.ShortRange(moved, range)),
                sum(i -> Math.pow(excess[i] - moved * near[i], 2))))
        : Optional.empty();
  }

  private double sum(IntToDoubleFunction term) {
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * term.applyAsDouble(i);
    }
    return sum;
  }
}
