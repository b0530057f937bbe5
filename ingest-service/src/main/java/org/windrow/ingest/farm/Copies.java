package org.windrow.ingest.farm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;

/** Notices readings that came twice, in whatever formats. */
final class Copies {
  private static final int COMPARED = 500;

  /** Five decimals of a degree are this true. Another pass never lies so near all the way. */
  private static final double SAME_PLACE_METRES = 0.8;

  private static final double MOST = 0.9;
  private static final double SAME_TIME_SECONDS = 2;

  /** A copy may be in another time zone, and those differ by quarters of an hour. */
  private static final double ZONE_STEP_SECONDS = 900;

  private static final double LONGEST_ZONE_SECONDS = 15 * 3600;
  private static final double SAME_VALUES = 0.98;

  private Copies() {}

  /** Without those that another holds. Of two alike, that with a clock and more columns stays. */
  static List<Share> without(
      List<Share> shares, Function<Selection, Document> reader, Ledger ledger) {
    List<Share> kept = new ArrayList<>();
    Comparator<Share> fullest =
        Comparator.<Share>comparingInt(share -> -share.readings())
            .thenComparing(share -> Double.isNaN(share.start()))
            .thenComparingInt(share -> -share.piece().summary().columns().size());
    for (Share share : shares.stream().sorted(fullest).toList()) {
      kept.stream()
          .filter(other -> mayBeCopy(share, other) && isCopy(share, other, reader))
          .findFirst()
          .ifPresentOrElse(
              other -> ledger.duplicate(share.piece().file().names(), other.piece().file().name()),
              () -> kept.add(share));
    }
    return shares.stream()
        .filter(share -> kept.stream().anyMatch(own -> own.equals(share)))
        .toList();
  }

  private static boolean mayBeCopy(Share share, Share other) {
    Piece own = share.piece();
    Piece its = other.piece();
    return own.kind() == its.kind()
        && !own.file().equals(its.file())
        && (own.isDriven() || Objects.equals(own.subject(), its.subject()))
        && share.groundInCommon(other) >= MOST;
  }

  private static boolean isCopy(Share share, Share other, Function<Selection, Document> reader) {
    Table all = share.of(reader.apply(share.piece().selection()).table(Names.READINGS));
    Table its = other.of(reader.apply(other.piece().selection()).table(Names.READINGS));
    int[] worked = Patch.worked(all, share.piece().kind() == LayerKind.YIELD);
    Table some = all.select(Stats.select(worked, Stats.spread(worked.length, COMPARED)));
    Table placed = its.select(Positions.usable(Points.of(its)));
    Points here = Crs.named(other.piece().summary().crs()).fromLonLat(Points.lonLatOf(some));
    KdTree.Nearest nearest = new KdTree(Points.of(placed)).nearest(1);
    int[] twins =
        IntStream.range(0, here.size())
            .map(i -> nearest.within(here.x()[i], here.y()[i], SAME_PLACE_METRES))
            .toArray();
    int[] matched = Stats.where(twins.length, i -> twins[i] >= 0);
    if (matched.length < Math.max(3, MOST * twins.length)) {
      return false;
    }
    Table first = some.select(matched);
    Table second = placed.select(Stats.select(twins, matched));
    if (hasClock(first) && hasClock(second)) {
      return agreeInTime(first, second);
    }
    // Where one has a flow and the other a yield, only the places can tell.
    return ColumnRole.MEASURED.subList(0, 3).stream()
        .map(ColumnRole::key)
        .filter(key -> first.hasNumbers(key) && second.hasNumbers(key))
        .findFirst()
        .map(key -> agree(first.column(key), second.column(key)))
        .orElse(Objects.equals(share.piece().season(), other.piece().season()));
  }

  static boolean hasClock(Table readings) {
    return readings.hasNumbers(ColumnRole.TIME.key()) && !readings.hasNumbers(Names.INFERRED_TIME);
  }

  private static boolean agreeInTime(Table first, Table second) {
    double[] a = first.column(ColumnRole.TIME.key());
    double[] b = second.column(ColumnRole.TIME.key());
    double apart = Math.abs(Stats.median(Stats.finite(Stats.tabulate(a.length, i -> a[i] - b[i]))));
    return apart <= LONGEST_ZONE_SECONDS
        && Math.abs(Math.IEEEremainder(apart, ZONE_STEP_SECONDS)) <= SAME_TIME_SECONDS;
  }

  /** In whatever unit, and at whatever moisture. */
  private static boolean agree(double[] a, double[] b) {
    int[] both = Stats.where(a.length, i -> !Double.isNaN(a[i] + b[i]));
    double[] ratios = Stats.finite(Stats.tabulate(both.length, k -> a[both[k]] / b[both[k]]));
    double usual = Stats.median(ratios);
    return Arrays.stream(ratios)
            .filter(ratio -> Math.abs(ratio / usual - 1) <= 1 - SAME_VALUES)
            .count()
        >= Math.max(1, MOST * ratios.length);
  }
}
