package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/** Tells whether two sets of readings lie on the same ground. Passes side by side do not. */
final class CoveredGround {
  /** Passes of two years are at most half a swath apart, and those of one harvest a whole one. */
  private static final double REACH_IN_SWATHS = 0.65;

  private static final double USUAL_SWATH_METRES = 8;
  private static final double LEAST_SHARE = 1 / 3.0;
  private static final int SAMPLED = 2000;

  private static final List<ColumnRole> SIGNS_OF_WORK =
      List.of(ColumnRole.HEADER_DOWN, ColumnRole.VALUE, ColumnRole.WET_VALUE, ColumnRole.MASS_FLOW);

  /** The ground on which some readings worked. */
  private record Patch(Points sample, KdTree tree, double reachMetres) {
    boolean liesOn(Patch other) {
      BitSet near = new BitSet();
      IntStream.range(0, sample.size())
          .forEach(
              k ->
                  other.tree.within(
                      sample.x()[k],
                      sample.y()[k],
                      other.reachMetres,
                      (found, squared) -> near.set(k)));
      return near.cardinality() >= LEAST_SHARE * sample.size();
    }
  }

  private final Supplier<Table> source;
  private final double usualSwathMetres;
  private final IdentityHashMap<int[], Optional<Patch>> patches = new IdentityHashMap<>();
  private @Nullable Table readings;

  /**
   * Takes readings in the units of their roles, and asks for them only if it is asked itself: most
   * layers hold one harvest. The width is for those that log none.
   */
  CoveredGround(Supplier<Table> source, @Nullable Double swathMetres) {
    this.source = source;
    usualSwathMetres = requireNonNullElse(swathMetres, USUAL_SWATH_METRES);
  }

  /** Either may be a small part of the other. */
  boolean isShared(int[] rows, int[] otherRows) {
    Patch one = patches.computeIfAbsent(rows, this::patch).orElse(null);
    Patch other = patches.computeIfAbsent(otherRows, this::patch).orElse(null);
    return one != null && other != null && (one.liesOn(other) || other.liesOn(one));
  }

  private Optional<Patch> patch(int[] rows) {
    if (readings == null) {
      Table all = source.get();
      Points metres = FileMatch.metres(all, all);
      readings = all.copy().with("x", metres.x()).with("y", metres.y());
    }
    Table own = readings.select(rows);
    Points points = Points.of(own);
    // A combine that drives over stubble to the crop that was left does not come back to it.
    List<double[]> signs =
        SIGNS_OF_WORK.stream().map(role -> own.numbersOrNaN(role.key())).toList();
    int[] working =
        Stats.where(
            rows.length,
            i ->
                !Double.isNaN(points.x()[i] + points.y()[i])
                    && signs.stream().allMatch(sign -> sign[i] != 0));
    if (working.length == 0) {
      return Optional.empty();
    }
    double[] logged = own.numbersOrNaN(ColumnRole.SWATH_WIDTH.key());
    double swath =
        Stats.median(
            Arrays.stream(working)
                .mapToDouble(i -> logged[i] > 0 ? logged[i] : usualSwathMetres)
                .toArray());
    Points worked = points.select(working);
    return Optional.of(
        new Patch(
            worked.select(Stats.spread(working.length, SAMPLED)),
            new KdTree(worked),
            REACH_IN_SWATHS * swath));
  }
}
