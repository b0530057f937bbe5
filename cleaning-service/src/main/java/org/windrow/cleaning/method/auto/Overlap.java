package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.OptionalDouble;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Removes readings where more than some share of the header ran over ground that any machine had
 * already cut. Each reading harvests a rectangle, and the header is clipped against the earlier
 * ones.
 */
@AutoService(Filter.class)
public final class Overlap implements Filter {
  private static final double LEAST_SHARE = 0.25;
  private static final double MOST_SHARE = 0.6;
  private static final double SDS = 3;

  /** No driver cuts more of a field twice. */
  private static final double MOST_REMOVED = 0.3;

  private static final double MOST_REMOVED_BY_INFERENCE = 0.1;
  private static final int SLOTS = 32;

  /**
   * Rectangles are this much longer than their step, so that GPS noise leaves no gaps between them.
   */
  private static final double SLACK_METRES = 0.5;

  private static final double OWN_TRAIL_SECONDS = 20;
  private static final double OWN_PASS_SECONDS = 300;

  @Override
  public CleaningFilter name() {
    return CleaningFilter.OVERLAP;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    if (harvest.tracks.isEmpty()) {
      return FilterReport.skipped(harvest.lacksTracks().orElseThrow());
    }
    double[] shares = harvest.cutShares();
    double[] kept = Stats.select(shares, harvest.sieve.kept());
    // GPS drift, and a header that is set too wide, make every pass seem to overlap a little.
    double usual = kept.length == 0 ? 0 : Stats.median(kept) + SDS * Stats.robustSd(kept);
    double limit = given.orElse(Math.min(MOST_SHARE, Math.max(LEAST_SHARE, usual)));
    boolean logged = Arrays.stream(harvest.yields.swaths()).anyMatch(width -> width > 0);
    double removed =
        (double) Arrays.stream(kept).filter(share -> share > limit).count() / kept.length;
    if (given.isEmpty() && removed > (logged ? MOST_REMOVED : MOST_REMOVED_BY_INFERENCE)) {
      Fact reason = Fact.of("cleaning.much-overlap", "share", removed, "logged", logged);
      harvest.warnings.add(Fact.of("cleaning.overlaps-kept", "reason", reason));
      return FilterReport.skipped(reason);
    }
    harvest.remove(name(), i -> shares[i] > limit);
    return FilterReport.applied(limit);
  }

  /** For each kept reading, the share of its header that ran over cut ground. */
  static double[] cutShares(Harvest harvest) {
    return new Swaths(harvest).cutShares();
  }

  /** The rectangle of each reading; its width is 0 if it cut nothing. */
  private static final class Swaths {
    private final Harvest harvest;
    private final Points points;
    private final double[] times;
    private final double[] halfWidths;
    private final double[] halfLengths;
    private final double reach;

    Swaths(Harvest harvest) {
      this.harvest = harvest;
      points = harvest.sieve.points();
      times = harvest.times;
      halfWidths = new double[points.size()];
      halfLengths = new double[points.size()];
      double largest = 0;
      for (Track track : harvest.tracks) {
        double width = harvest.width(track);
        largest = Math.max(largest, Math.hypot(width / 2, track.stepMetres + SLACK_METRES));
        for (int i : track.readings().toArray()) {
          int tick = harvest.tickOf[i];
          if (track.passes[tick] >= 0 && track.strayMetres[tick] <= track.usualStrayLimit()) {
            double logged = harvest.yields.swaths()[i];
            double halfStep = harvest.speed(track, tick) * track.intervalSeconds / 2;
            halfWidths[i] = (logged > 0 ? Math.min(logged, 2 * width) : width) / 2;
            halfLengths[i] = Math.min(track.stepMetres, halfStep) + SLACK_METRES;
          }
        }
      }
      reach = largest;
    }

    double[] cutShares() {
      double[] shares = new double[points.size()];
      harvest
          .neighbourhood
          .tree()
          .clusters(
              Stats.max(halfWidths) + reach,
              (own, around) -> {
                int[] readings = new int[around.size()];
                double[] nearbyTimes = new double[around.size()];
                for (int k = 0; k < readings.length; k++) {
                  readings[k] = harvest.neighbourhood.reading(around.index(k));
                  nearbyTimes[k] =
                      halfWidths[readings[k]] > 0 ? times[readings[k]] : Double.POSITIVE_INFINITY;
                }
                for (int k = 0; k < own; k++) {
                  if (halfWidths[readings[k]] > 0 && harvest.sieve.isKept(readings[k])) {
                    shares[readings[k]] = cutShare(k, around, readings, nearbyTimes);
                  }
                }
              });
      return shares;
    }

    private double cutShare(int own, KdTree.Around around, int[] readings, double[] nearbyTimes) {
      int i = readings[own];
      double limit = (halfWidths[i] + reach) * (halfWidths[i] + reach);
      long cut = 0;
      for (int k = 0; k < readings.length; k++) {
        if (nearbyTimes[k] < nearbyTimes[own]
            && around.squaredDistance(own, k) <= limit
            && cameBefore(readings[k], i)) {
          cut |= slotsCut(i, readings[k]);
        }
      }
      return (double) Long.bitCount(cut) / SLOTS;
    }

    private boolean cameBefore(int earlier, int now) {
      return times[now] - times[earlier]
          > (harvest.trackOf[earlier] != harvest.trackOf[now]
              ? 0
              : harvest.inSamePass(earlier, now) ? OWN_PASS_SECONDS : OWN_TRAIL_SECONDS);
    }

    /**
     * A bit for each slot across the header of {@code i} whose middle lies in the rectangle of
     * {@code j}.
     */
    private long slotsCut(int i, int j) {
      double acrossX = harvest.track(i).headings.y()[harvest.tickOf[i]] * halfWidths[i];
      double acrossY = -harvest.track(i).headings.x()[harvest.tickOf[i]] * halfWidths[i];
      double alongX = harvest.track(j).headings.x()[harvest.tickOf[j]];
      double alongY = harvest.track(j).headings.y()[harvest.tickOf[j]];
      double dx = points.x()[i] - points.x()[j];
      double dy = points.y()[i] - points.y()[j];
      return slotsWithin(
              dx * alongX + dy * alongY, acrossX * alongX + acrossY * alongY, halfLengths[j])
          & slotsWithin(
              dx * alongY - dy * alongX, acrossX * alongY - acrossY * alongX, halfWidths[j]);
    }

    /** The slots, at s from −1 to 1, for which |offset + s·slope| is at most {@code half}. */
    private static long slotsWithin(double offset, double slope, double half) {
      double safeSlope = Math.abs(slope) < 1e-9 ? 1e-9 : slope;
      double one = (-half - offset) / safeSlope;
      double other = (half - offset) / safeSlope;
      double first = Math.max(0, Math.ceil((Math.min(one, other) + 1) * SLOTS / 2 - 0.5));
      double last = Math.min(SLOTS - 1, Math.floor((Math.max(one, other) + 1) * SLOTS / 2 - 0.5));
      return first <= last ? (1L << ((int) last + 1)) - (1L << (int) first) : 0;
    }
  }
}
