package org.windrow.cleaning.method.auto;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;

/**
 * Corrects yields whose logged width the spacing of the passes contradicts. A monitor that narrows
 * its width by a drifting GPS divides a full header's grain by too little ground.
 *
 * <p>A pass that was truly narrow has its two neighbours closer together by what it lacks. Drift
 * moves a pass towards one neighbour and away from the other, and leaves their distance alone. The
 * grain must agree: yields that are no higher than those beside them were divided rightly.
 */
@AutoService(Filter.class)
public final class LoggedWidth implements Filter {
  private static final double LEAST_SHARE = 0.03;
  private static final double SAME_WIDTH = 0.06;
  private static final int SAMPLES_OF_A_STRETCH = 5;
  private static final double STRETCH_IN_WIDTHS = 8;

  /** Beyond this log ratio, one stretch's yields show an error despite the crop's own variation. */
  private static final double PLAIN_ERROR = 0.15;

  /**
   * Some ticks of one pass, whose width is not the working one.
   *
   * @param error the log of the working width over the logged one
   * @param between whether the passes on both sides lie where a working width puts them
   * @param beside whether one does
   * @param excess the log of its yield over theirs, as a share of the error; NaN if none compares
   */
  private record Stretch(
      int from, int to, double error, boolean between, boolean beside, double excess) {}

  @Override
  public CleaningFilter name() {
    return CleaningFilter.LOGGED_WIDTH;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    if (harvest.tracks.isEmpty() || !harvest.yields.has(ColumnRole.SWATH_WIDTH)) {
      return FilterReport.skipped(harvest.lacksTracks().orElse(Fact.of("cleaning.no-own-width")));
    }
    double least = given.orElse(LEAST_SHARE);
    List<double[]> logged =
        harvest.tracks.stream()
            .map(
                track ->
                    Stats.tabulate(
                        track.ticks(), tick -> track.total(tick, harvest.yields.swaths())))
            .toList();
    PassGaps gaps = new PassGaps(harvest, logged);
    List<WorkingWidth> working =
        IntStream.range(0, logged.size())
            .mapToObj(k -> WorkingWidth.of(harvest, gaps, logged, k))
            .toList();
    // All are judged before any is changed.
    List<double[]> factors = new ArrayList<>();
    for (int k = 0; k < logged.size(); k++) {
      WorkingWidth width = working.get(k);
      double[] own = logged.get(k);
      double[] byTick = Stats.tabulate(own.length, tick -> width.cut() / width.logged());
      for (Stretch stretch : wrong(stretches(harvest, gaps, k, own, working, least))) {
        IntStream.range(stretch.from(), stretch.to())
            .forEach(tick -> byTick[tick] = width.cut() / own[tick]);
      }
      factors.add(byTick);
    }
    int corrected = 0;
    for (int i = 0; i < harvest.trackOf.length; i++) {
      double factor =
          harvest.trackOf[i] < 0 ? 1 : factors.get(harvest.trackOf[i])[harvest.tickOf[i]];
      if (Math.abs(factor - 1) > least) {
        harvest.yields.widen(i, factor);
        harvest.sieve.values()[i] = harvest.yields.value(i, i);
        corrected++;
      }
    }
    if (corrected > 0) {
      harvest.warnings.add(Fact.of("cleaning.width-corrected", "count", corrected));
    }
    return FilterReport.applied(least);
  }

  private static List<Stretch> stretches(
      Harvest harvest,
      PassGaps gaps,
      int machine,
      double[] logged,
      List<WorkingWidth> working,
      double least) {
    Track track = harvest.tracks.get(machine);
    double width = working.get(machine).logged();
    IntPredicate differs = tick -> logged[tick] > 0 && Math.abs(logged[tick] / width - 1) > least;
    int longest = (int) Math.ceil(STRETCH_IN_WIDTHS * width / track.stepMetres);
    List<int[]> ranges = new ArrayList<>();
    for (int[] pass : track.passRanges) {
      for (int from = pass[0], to = from + 1; from < pass[1]; from = to++) {
        if (differs.test(from)) {
          while (to < pass[1]
              && differs.test(to)
              && (logged[to] < width) == (logged[from] < width)
              && Math.abs(logged[to] / logged[from] - 1) < SAME_WIDTH) {
            to++;
          }
          int parts = Math.max(1, (to - from) / Math.max(1, longest));
          for (long part = 0; part < parts; part++) {
            ranges.add(
                new int[] {
                  from + (int) (part * (to - from) / parts),
                  from + (int) ((part + 1) * (to - from) / parts)
                });
          }
        }
      }
    }
    return Parallel.list(
        ranges.size(), k -> judge(harvest, gaps, machine, ranges.get(k), logged, working, least));
  }

  private static Stretch judge(
      Harvest harvest,
      PassGaps gaps,
      int machine,
      int[] range,
      double[] logged,
      List<WorkingWidth> working,
      double least) {
    Track track = harvest.tracks.get(machine);
    double width = working.get(machine).logged();
    double cut = working.get(machine).cut();
    double own = Stats.median(Arrays.copyOfRange(logged, range[0], range[1]));
    double error = Math.log(width / own);
    // A truly narrow pass takes half its lack from the mean of its two gaps.
    double tolerance = Math.abs(width - own) / 4;
    ToDoubleFunction<PassGaps.Side> surplus =
        side -> side.metres() - (cut + working.get(harvest.trackOf[side.reading()]).cut()) / 2;
    int[] sample = Stats.spread(range[1] - range[0], SAMPLES_OF_A_STRETCH);
    DoubleStream.Builder both = DoubleStream.builder();
    DoubleStream.Builder nearer = DoubleStream.builder();
    DoubleStream.Builder excesses = DoubleStream.builder();
    for (int offset : sample) {
      int tick = range[0] + offset;
      List<PassGaps.Side> sides = gaps.at(machine, tick, Math.max(cut, own));
      // The first pass through standing crop fills its header, however close the later ones come.
      if (own > width && sides.stream().noneMatch(PassGaps.Side::earlier)) {
        continue;
      }
      sides.stream().mapToDouble(surplus).min().ifPresent(nearer);
      if (sides.size() == 2) {
        both.add(sides.stream().mapToDouble(surplus).sum() / 2);
      }
      int reading = track.firstReading(tick);
      for (PassGaps.Side side : sides) {
        int other = side.reading();
        if (harvest.trackOf[other] == machine
            && harvest.treatments[other] == harvest.treatments[reading]
            && Math.abs(side.width() / width - 1) <= least) {
          double ratio = harvest.sieve.values()[reading] / harvest.sieve.values()[other];
          excesses.add(Math.log(ratio) / Math.log(width / logged[tick]));
        }
      }
    }
    return new Stretch(
        range[0],
        range[1],
        error,
        mostlyWithin(both, sample.length, tolerance),
        mostlyWithin(nearer, sample.length, 2 * tolerance),
        Stats.median(Stats.finite(excesses.build().toArray())));
  }

  private static boolean mostlyWithin(DoubleStream.Builder metres, int samples, double tolerance) {
    double[] found = metres.build().toArray();
    return 2 * found.length > samples && Math.abs(Stats.median(found)) < tolerance;
  }

  /** Widths that are too narrow and too wide have different causes, so each has its own proof. */
  private static List<Stretch> wrong(List<Stretch> stretches) {
    List<Stretch> wrong = new ArrayList<>();
    for (int sign : new int[] {1, -1}) {
      List<Stretch> alike = stretches.stream().filter(each -> sign * each.error() > 0).toList();
      List<Stretch> between =
          alike.stream()
              .filter(Stretch::between)
              .filter(each -> !(Math.abs(each.error()) > PLAIN_ERROR && each.excess() < 0.5))
              .toList();
      double excess =
          Stats.median(Stats.finite(between.stream().mapToDouble(Stretch::excess).toArray()));
      if (!between.isEmpty() && !(excess < 0.5)) {
        wrong.addAll(between);
        // At a field's edge the crop may end under the header, so the stretch's own grain decides.
        alike.stream()
            .filter(each -> !each.between() && each.beside() && Math.abs(each.excess() - 1) < 0.5)
            .forEach(wrong::add);
      }
    }
    return wrong;
  }
}
