package org.windrow.cleaning.method.auto;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.model.field.LayerKind;
import org.windrow.quantity.Crop;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Tells a real patch from a fault. A sensor errs along one pass, whereas a drowned patch shows in
 * the next ones too.
 */
final class Witnesses {
  private static final int LEAST_WITNESSES = 3;
  private static final double LEAST_SHARE = 0.2;
  private static final double REACH_IN_WIDTHS = 1.6;
  private static final double ROUNDING_STEPS = 2.01;
  private static final int NEIGHBOURS = 24;
  private static final int MOST_SEARCHED = 400;

  /**
   * A witness departs by at least this share of what the reading does, and by at most its inverse.
   */
  private static final double ALIKE = 0.65;

  /**
   * Filling and emptying look the same in every pass, so readings this near an end are no
   * witnesses.
   */
  private static final double END_SECONDS = 10;

  /**
   * Without passes, witnesses must not lie on a line: their spread across it is at least this
   * share.
   */
  private static final double LEAST_BREADTH = 0.05;

  private final Harvest harvest;
  private final double[] values;
  private final double[] levels;

  /** Takes the groups of {@link Harvest#treatmentGroups}. */
  Witnesses(Harvest harvest, List<int[]> groups) {
    this.harvest = harvest;
    values = harvest.sieve.values();
    levels = new double[values.length];
    if (groups.size() > 1) {
      for (int[] group : groups) {
        int[] alive = Arrays.stream(group).filter(i -> !harvest.spared.get(i)).toArray();
        double median =
            alive.length == 0 ? 0 : Stats.median(Stats.spread(Stats.select(values, alive), 5000));
        Arrays.stream(group).forEach(i -> levels[i] = median);
      }
    }
  }

  /**
   * Those of some readings whose departure from what was expected is neither rounding nor borne out
   * around them.
   */
  int[] unconfirmed(int[] suspects, IntToDoubleFunction departure) {
    KdTree.Nearest few = harvest.neighbourhood.tree().nearest(NEIGHBOURS);
    KdTree.Nearest many = harvest.neighbourhood.tree().nearest(MOST_SEARCHED);
    double typical = Stats.median(Stats.finite(Stats.spread(values, 5000)));
    double rounding = suspects.length == 0 ? 0 : harvest.yields.roundingAt(typical);
    return Arrays.stream(suspects)
        .filter(i -> Math.abs(departure.applyAsDouble(i)) > ROUNDING_STEPS * rounding)
        .filter(
            i -> !isConfirmed(i, departure.applyAsDouble(i), harvest.trackOf[i] < 0 ? few : many))
        .toArray();
  }

  private boolean isConfirmed(int i, double departure, KdTree.Nearest nearest) {
    if (harvest.task.kind() == LayerKind.YIELD
        && departure > 0
        && !Crop.canYield(harvest.task.crop(), values[i])) {
      return false;
    }
    Points points = harvest.sieve.points();
    boolean tracked = harvest.trackOf[i] >= 0;
    double reach =
        tracked
            ? REACH_IN_WIDTHS
                * Math.max(harvest.width(harvest.track(i)), harvest.track(i).stepMetres)
            : harvest.radiusMetres;
    int[] around =
        IntStream.range(0, nearest.find(points.x()[i], points.y()[i]))
            .takeWhile(rank -> nearest.distance(rank) <= reach)
            .map(rank -> harvest.neighbourhood.reading(nearest.index(rank)))
            .filter(j -> j != i && harvest.sieve.isKept(j))
            .filter(
                j ->
                    !tracked
                        || (harvest.isInsideItsPass(j, END_SECONDS) && !harvest.inSamePass(i, j)))
            .toArray();
    double expected = values[i] - departure - levels[i];
    int[] alike =
        Arrays.stream(around)
            .filter(
                j -> {
                  double share = (values[j] - levels[j] - expected) / departure;
                  return share > ALIKE && share < 1 / ALIKE;
                })
            .toArray();
    return alike.length >= Math.max(LEAST_WITNESSES, LEAST_SHARE * around.length)
        && (tracked || points.select(alike).isBroad(LEAST_BREADTH));
  }
}
