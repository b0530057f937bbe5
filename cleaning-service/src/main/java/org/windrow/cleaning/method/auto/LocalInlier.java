package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Removes values that are ordinary for the field but not for their place: so many robust SDs from
 * the median of their nearest neighbours under the same treatment.
 */
@AutoService(Filter.class)
public final class LocalInlier implements Filter {
  private static final double USUAL_SDS = 4;
  private static final int NEIGHBOURS = 12;
  private static final int LEAST_NEIGHBOURS = 4;

  /**
   * On a very smooth layer any edge would stand out, so the SD is at least this share of the
   * field's.
   */
  private static final double LEAST_SHARE_OF_FIELD_SD = 0.2;

  @Override
  public CleaningFilter name() {
    return CleaningFilter.INLIER;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    double[] departures = Stats.tabulate(harvest.readings.rows(), i -> Double.NaN);
    IntPredicate judged = i -> given.isPresent() || !harvest.spared.get(i);
    List<int[]> groups = harvest.treatmentGroups(i -> true);
    groups.forEach(group -> measure(harvest, group, judged, departures));
    double[] known = Stats.finite(departures);
    if (known.length == 0) {
      return FilterReport.skipped(Fact.of("cleaning.few-neighbours", "least", LEAST_NEIGHBOURS));
    }
    double sds = given.orElse(USUAL_SDS);
    double[] alive =
        Stats.select(
            harvest.sieve.values(), Arrays.stream(harvest.sieve.kept()).filter(judged).toArray());
    double sd = Math.max(Stats.robustSd(known), LEAST_SHARE_OF_FIELD_SD * Stats.robustSd(alive));
    int[] suspects =
        Stats.where(departures.length, i -> sd > 0 && Math.abs(departures[i]) > sds * sd);
    harvest.sieve.remove(
        name().label(),
        given.isPresent()
            ? suspects
            : new Witnesses(harvest, groups).unconfirmed(suspects, i -> departures[i]));
    return FilterReport.applied(sds);
  }

  /** Beside a dead crop, a reading may be like all its neighbours or like the living ones. */
  private static void measure(
      Harvest harvest, int[] group, IntPredicate judged, double[] departures) {
    Points points = harvest.sieve.points().select(group);
    double[] values = harvest.sieve.values();
    KdTree tree = new KdTree(points);
    // The sections of one header share a sensor, so they are no witnesses for each other.
    int searched = NEIGHBOURS * (harvest.tracks.stream().anyMatch(Track::hasSections) ? 3 : 1) + 1;
    Parallel.blocks(
        group.length,
        2048,
        (from, to) -> {
          KdTree.Nearest nearest = tree.nearest(searched);
          double[] around = new double[searched];
          double[] alive = new double[searched];
          for (int k = from; k < to; k++) {
            int i = group[k];
            int found = nearest.find(points.x()[k], points.y()[k]);
            int count = 0;
            int living = 0;
            for (int rank = 0;
                rank < found && nearest.distance(rank) <= harvest.radiusMetres;
                rank++) {
              int j = group[nearest.index(rank)];
              if (j != i
                  && !(harvest.trackOf[i] >= 0
                      && harvest.trackOf[i] == harvest.trackOf[j]
                      && harvest.tickOf[i] == harvest.tickOf[j])) {
                around[count++] = values[j];
                if (judged.test(j)) {
                  alive[living++] = values[j];
                }
              }
            }
            if (living >= LEAST_NEIGHBOURS && judged.test(i)) {
              double fromAll = values[i] - Stats.median(Arrays.copyOf(around, count));
              double fromLiving =
                  living == count
                      ? fromAll
                      : values[i] - Stats.median(Arrays.copyOf(alive, living));
              departures[i] = Math.abs(fromLiving) < Math.abs(fromAll) ? fromLiving : fromAll;
            }
          }
        });
  }
}
