package org.windrow.ingest.reading;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.quantity.Crop;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;

/**
 * What a file's numbers and positions say of its units. A step is the distance or time since the
 * previous row of the same machine.
 */
record UnitEvidence(
    Map<ColumnRole, double[]> numbers,
    Georeference position,
    double[] stepMetres,
    double[] stepSeconds) {
  private static final double TOLERANCE = 0.15;
  private static final double WIDTH_TOLERANCE = 0.3;
  private static final int SAMPLED_ROWS = 20_000;

  boolean has(ColumnRole role) {
    return numbers.containsKey(role);
  }

  /** Whether the field lies in the United States or Canada, roughly. */
  boolean inNorthAmerica() {
    Points lonLat = position.lonLat();
    return positiveMedian(i -> -lonLat.x()[i]) > 50 && positiveMedian(i -> lonLat.y()[i]) > 25;
  }

  /** The median of the values above zero; NaN if there is none. */
  double typical(ColumnRole role) {
    double[] values = requireNonNull(numbers.get(role));
    return positiveMedian(i -> values[i]);
  }

  /** Tests whether a unit's factor makes the values what the positions show. */
  DoublePredicate agreesWithPositions(ColumnRole role) {
    double[] values = requireNonNull(numbers.get(role));
    double shown =
        switch (role) {
          case DISTANCE -> positiveMedian(i -> stepMetres[i] / values[i]);
          case SPEED -> positiveMedian(i -> stepMetres[i] / stepSeconds[i] / values[i]);
          case SWATH_WIDTH -> gapBetweenPasses() / typical(role);
          default -> Double.NaN;
        };
    return factor ->
        Math.abs(Math.log(shown / factor))
            < (role == ColumnRole.SWATH_WIDTH ? WIDTH_TOLERANCE : TOLERANCE);
  }

  /**
   * Whether a machine or a field of that crop could typically have such a value, in the quantity's
   * own unit.
   */
  static boolean isPossible(ColumnRole role, double typical, @Nullable String crop) {
    return switch (role) {
      case VALUE, WET_VALUE -> Crop.canYield(crop, typical);
      case MASS_FLOW -> typical >= 0.005 && typical <= 150;
      case INTERVAL -> typical >= 0.04 && typical <= 120;
      case DISTANCE -> typical >= 0.04 && typical <= 60;
      case SPEED -> typical >= 0.1 && typical <= 8;
      case SWATH_WIDTH -> typical >= 0.3 && typical <= 20;
      case MOISTURE -> typical >= 1 && typical < 100;
      default -> true;
    };
  }

  /** NaN where it cannot be told from the step along a pass, as on a single one. */
  private double gapBetweenPasses() {
    Points metres = position.metres();
    double gap =
        PointSpacing.of(
            metres.select(
                IntStream.range(0, metres.size())
                    .filter(i -> !Double.isNaN(metres.x()[i]))
                    .limit(SAMPLED_ROWS)
                    .toArray()));
    return gap > (1 + WIDTH_TOLERANCE) * positiveMedian(i -> stepMetres[i]) ? gap : Double.NaN;
  }

  private double positiveMedian(IntToDoubleFunction value) {
    int stride = 1 + stepMetres.length / SAMPLED_ROWS;
    return Stats.median(
        IntStream.iterate(0, i -> i < stepMetres.length, i -> i + stride)
            .mapToDouble(value)
            .filter(number -> number > 0 && Double.isFinite(number))
            .toArray());
  }
}
