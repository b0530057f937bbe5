package org.windrow.trial.planning;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.commons.math3.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Table;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.footprint.PassFinder;
import org.windrow.trial.footprint.Stations;
import org.windrow.trial.footprint.Swaths;

/**
 * The passes of a past harvest.
 *
 * @param line runs down the middle of one of them, if they are {@code regular}
 * @param spacing between them, in metres
 * @param straight whether most run one way, as those of a pivot or a contoured field do not
 */
record PastPasses(AbLine line, double spacing, boolean straight, boolean regular) {
  private static final int STATIONS_IN_A_STEP = 5;
  private static final int SAMPLE = 3000;
  private static final double SAME_WAY_RADIANS = 0.15;
  private static final double LEAST_SHARE_STRAIGHT = 0.4;
  private static final double LEAST_REGULARITY = 0.3;

  /** Empty if the readings show no passes. The header's width is measured unless it is given. */
  static Optional<PastPasses> of(Points points, @Nullable Double header) {
    Swaths swaths = Swaths.of(points, new Table(points.size()), null);
    Stations stations = PassFinder.find(swaths);
    int[] passOf = stations.passOf();
    Points at = stations.points();
    double[] steps =
        IntStream.range(STATIONS_IN_A_STEP, at.size())
            .filter(i -> passOf[i] == passOf[i - STATIONS_IN_A_STEP])
            .mapToDouble(
                i ->
                    Math.atan2(
                        at.x()[i] - at.x()[i - STATIONS_IN_A_STEP],
                        at.y()[i] - at.y()[i - STATIONS_IN_A_STEP]))
            .toArray();
    if (steps.length < at.size() / 4 + 1) {
      return Optional.empty();
    }
    double axis = commonestAxis(steps);
    DoublePredicate sameWay =
        step -> Math.abs(Math.IEEEremainder(step - axis, Math.PI)) < SAME_WAY_RADIANS;
    boolean straight =
        Arrays.stream(steps).filter(sameWay).count() >= LEAST_SHARE_STRAIGHT * steps.length;
    AbLine rough =
        new AbLine(
            Stats.mean(points.x()), Stats.mean(points.y()), (Math.toDegrees(axis) + 360) % 180);
    double[] across = rough.toFrame(points.select(Stats.spread(points.size(), SAMPLE))).x();
    double measured = swaths.centres().spacing();
    DoubleUnaryOperator misfit = width -> -wave(across, width).abs();
    double spacing =
        header != null
            ? header
            : Minimiser.scan(misfit, 0.9 * measured, 1.1 * measured, 400, 1e-5).point()[0];
    Complex wave = wave(across, spacing);
    return Optional.of(
        !straight || wave.abs() < LEAST_REGULARITY
            ? new PastPasses(rough, measured, straight, false)
            : new PastPasses(
                rough.movedAcross(wave.getArgument() / (2 * Math.PI) * spacing),
                spacing,
                true,
                true));
  }

  /**
   * Headlands and turns would pull a plain mean aside, so it closes in on the fullest few degrees.
   */
  private static double commonestAxis(double[] steps) {
    int[] counts = new int[36];
    for (double step : steps) {
      counts[Math.floorMod((int) Math.round(step / Math.PI * counts.length), counts.length)]++;
    }
    double axis = Math.PI / counts.length * ArrayUtils.indexOf(counts, NumberUtils.max(counts));
    for (double reach : new double[] {SAME_WAY_RADIANS, 0.05, 0.05}) {
      double centre = axis;
      axis +=
          Arrays.stream(steps)
              .map(step -> Math.IEEEremainder(step - centre, Math.PI))
              .filter(aside -> Math.abs(aside) < reach)
              .average()
              .orElse(0);
    }
    return axis;
  }

  /**
   * The mean of the offsets as turns of a wheel with this circumference. Its length is 1 if all lie
   * on such passes.
   */
  private static Complex wave(double[] across, double spacing) {
    double[] turns = Arrays.stream(across).map(metres -> 2 * Math.PI * metres / spacing).toArray();
    return new Complex(
        Arrays.stream(turns).map(Math::cos).average().orElse(0),
        Arrays.stream(turns).map(Math::sin).average().orElse(0));
  }
}
