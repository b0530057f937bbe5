package org.windrow.spatial.mixed;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CovarianceModel;
import org.windrow.model.field.VariogramSettings;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;

/**
 * The free parameters of a covariance, as logarithms within bounds: range, nugget over partial
 * sill, and smoothness. The overall scale is left out where REML can solve for it.
 */
final class CovarianceSpace {
  private enum Parameter {
    RANGE,
    RATIO,
    SMOOTHNESS
  }

  private record Axis(Parameter parameter, double lower, double upper, double[] starts) {}

  private final VariogramSettings given;
  private final CovarianceModel model;
  private final CorrelationFunction fixedShape;
  private final List<Axis> axes = new ArrayList<>();

  CovarianceSpace(VariogramSettings given, double diameter, int points) {
    this.given = given;
    model = given.chosenModel().orElse(CovarianceModel.EXPONENTIAL);
    fixedShape = new CorrelationFunction(model, requireNonNullElse(given.smoothness(), 0.5));
    if (isZero(given.partialSill())) {
      return;
    }
    if (given.range() == null) {
      // The range may well exceed the field. The spherical likelihood has local optima, so it gets
      // more starts.
      double lower = Math.log(Math.max(diameter, 1) / Math.sqrt(points) / 30);
      double upper = Math.log(Math.max(diameter, 1) * 1000);
      double step = points <= 300 || model == CovarianceModel.SPHERICAL ? 0.4 : 1.25;
      axes.add(
          new Axis(
              Parameter.RANGE,
              lower,
              upper,
              DoubleStream.iterate(lower + 2, log -> log < upper - 5, log -> log + step)
                  .toArray()));
    }
    if (!isZero(given.nugget()) && (given.nugget() == null || given.partialSill() == null)) {
      axes.add(new Axis(Parameter.RATIO, -20, 10, new double[] {-4, -1.5, 1}));
    }
    if (model == CovarianceModel.MATERN && given.smoothness() == null) {
      axes.add(
          new Axis(
              Parameter.SMOOTHNESS,
              Math.log(VariogramSettings.MIN_SMOOTHNESS),
              Math.log(VariogramSettings.MAX_SMOOTHNESS),
              new double[] {-0.7, 1.1}));
    }
  }

  private static boolean isZero(@Nullable Double value) {
    return value != null && value == 0;
  }

  /** Whether no variance is fixed above zero, so that the covariance may be scaled freely. */
  boolean hasFreeScale() {
    return requireNonNullElse(given.nugget(), 0.0) == 0
        && requireNonNullElse(given.partialSill(), 0.0) == 0;
  }

  int estimatedParameters() {
    return axes.size() + (hasFreeScale() ? 1 : 0);
  }

  double[] lower() {
    return axes.stream().mapToDouble(Axis::lower).toArray();
  }

  double[] upper() {
    return axes.stream().mapToDouble(Axis::upper).toArray();
  }

  /** Every combination of the axes' starting values. */
  List<double[]> starts() {
    List<double[]> starts = List.of(new double[0]);
    for (Axis axis : axes) {
      List<double[]> longer = new ArrayList<>();
      for (double[] start : starts) {
        for (double value : axis.starts()) {
          longer.add(DoubleStream.concat(Arrays.stream(start), DoubleStream.of(value)).toArray());
        }
      }
      starts = longer;
    }
    return starts;
  }

  /**
   * Rough over a long range and smooth over a short one are often two optima, so each has starts of
   * its own.
   */
  Collection<List<double[]>> startsBySmoothness() {
    return starts().stream()
        .collect(
            Collectors.groupingBy(
                start -> value(Parameter.SMOOTHNESS, start).orElse(0),
                TreeMap::new,
                Collectors.toList()))
        .values();
  }

  Covariance at(double[] point) {
    double range =
        value(Parameter.RANGE, point).orElse(Quantity.or(given.range(), Unit.METRE, 1.0));
    if (isZero(given.partialSill())) {
      return new Covariance(fixedShape, requireNonNullElse(given.nugget(), 1.0), 0, range);
    }
    OptionalDouble smoothness = value(Parameter.SMOOTHNESS, point);
    double ratio = value(Parameter.RATIO, point).orElse(0);
    double partialSill =
        given.partialSill() != null
            ? given.partialSill()
            : given.nugget() != null && given.nugget() > 0 ? given.nugget() / ratio : 1;
    return new Covariance(
        smoothness.isPresent()
            ? new CorrelationFunction(model, smoothness.getAsDouble())
            : fixedShape,
        requireNonNullElse(given.nugget(), ratio * partialSill),
        partialSill,
        range);
  }

  private OptionalDouble value(Parameter parameter, double[] point) {
    return IntStream.range(0, axes.size())
        .filter(i -> axes.get(i).parameter() == parameter)
        .mapToDouble(i -> Math.exp(point[i]))
        .findFirst();
  }
}
