package org.windrow.trial.footprint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * Lays stations along the way that each combine drove. Grain is mixed with what was cut just
 * before, whether or not those readings were kept, and also across a quick turn.
 */
public final class DrivenPasses {
  /** After such a pause the machine is empty. */
  private static final double EMPTIED_SECONDS = 15;

  private static final double LONGEST_GAP_METRES = 60;

  /** Ground further than this from any of the trial's readings is not mixed into them. */
  private static final double SMEAR_METRES = 60;

  private static final double STRAIGHT_ON_COSINE = 0.8;

  /** A station, with the number of its pass and of its stretch of unbroken cutting. */
  private record Stop(double x, double y, double width, int machine, int pass, int stretch) {}

  private final Points points;
  private final double[] machines;
  private final double[] times;
  private final double[] passes;
  private final double[] headings;
  private final double[] widths;
  private final double length;
  private final List<Stop> stops = new ArrayList<>();
  private final int[] stopOf;

  private DrivenPasses(Points logged, Table track, Swaths swaths) {
    points = Swaths.centres(logged, track);
    machines = track.column(ColumnRole.MACHINE.key());
    times = track.column(ColumnRole.TIME.key());
    passes = track.column("pass");
    headings = track.column("heading");
    widths = Swaths.widths(track, swaths.centres().spacing());
    length = swaths.stationLength();
    stopOf = new int[track.rows()];
  }

  /**
   * Empty unless cleaning could follow the machine at every one of the trial's readings, or the
   * order of the rows does.
   *
   * @param logged the positions of the whole layer, as {@code track} is
   * @param used the trial's readings among those, which {@code swaths} describes
   */
  public static Optional<Stations> of(Points logged, Table track, int[] used, Swaths swaths) {
    double[] times = track.numbersOrNaN(ColumnRole.TIME.key());
    if (Arrays.stream(used).allMatch(i -> Double.isFinite(times[i]))) {
      return Optional.of(new DrivenPasses(logged, track, swaths).follow(used));
    }
    return swaths.centres().areInDrivingOrder() && Stats.finite(times).length == 0
        ? Optional.of(new DrivenPasses(logged, RowOrder.track(logged, track), swaths).follow(used))
        : Optional.empty();
  }

  private Stations follow(int[] used) {
    boolean[] isUsed = new boolean[times.length];
    Arrays.stream(used).forEach(i -> isUsed[i] = true);
    drive(
        IntStream.range(0, times.length)
            .filter(i -> isUsed[i] || passes[i] >= 0)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> machines[i])
                    .thenComparingDouble(i -> times[i]))
            .mapToInt(i -> i)
            .toArray());
    return near(Stats.select(stopOf, used));
  }

  private void drive(int[] order) {
    int pass = 0;
    int stretch = 0;
    for (int k = 0; k < order.length; k++) {
      int i = order[k];
      int before = order[Math.max(0, k - 1)];
      boolean near =
          k > 0
              && machines[i] == machines[before]
              && points.distance(before, i) <= LONGEST_GAP_METRES;
      boolean samePass = near && (passes[i] == passes[before] || goesStraightOn(before, i));
      pass += samePass ? 0 : 1;
      if (!samePass && !(near && times[i] - times[before] <= EMPTIED_SECONDS)) {
        stops.add(
            new Stop(points.x()[i], points.y()[i], widths[i], (int) machines[i], pass, ++stretch));
      }
      stepTo(i, pass, !samePass);
      stopOf[i] = stops.size() - 1;
    }
  }

  /** A stop to unload, or a gap in the log, does not end a pass. */
  private boolean goesStraightOn(int before, int i) {
    double aside =
        (points.y()[i] - points.y()[before]) * Math.cos(headings[before])
            - (points.x()[i] - points.x()[before]) * Math.sin(headings[before]);
    return Math.cos(headings[i] - headings[before]) > STRAIGHT_ON_COSINE
        && Math.abs(aside) < widths[i] / 2;
  }

  /** Adds stations until the last is the nearest. One that stands still adds none. */
  private void stepTo(int i, int pass, boolean turned) {
    Stop last = stops.get(stops.size() - 1);
    double east = points.x()[i] - last.x();
    double north = points.y()[i] - last.y();
    double metres = Math.hypot(east, north);
    boolean ahead = turned || east * Math.cos(headings[i]) + north * Math.sin(headings[i]) > 0;
    long steps = Math.max(last.pass() == pass ? 0 : 1, ahead ? Math.round(metres / length) : 0);
    for (int step = 1; step <= steps; step++) {
      // The last step falls on the line of travel, so that the stations do not cut corners.
      double beyond = step * length - metres;
      double share = step < steps ? step * length / metres : 1;
      double on = step < steps || turned ? 0 : beyond;
      stops.add(
          new Stop(
              last.x() + share * east + on * Math.cos(headings[i]),
              last.y() + share * north + on * Math.sin(headings[i]),
              widths[i],
              last.machine(),
              step < steps ? last.pass() : pass,
              last.stretch()));
    }
  }

  /** The stations from which grain can reach those that hold the trial's readings. */
  private Stations near(int[] held) {
    int reach = (int) Math.ceil(SMEAR_METRES / length);
    boolean[] wanted = new boolean[stops.size()];
    for (int own : Arrays.stream(held).distinct().toArray()) {
      for (int s = Math.max(0, own - reach); s <= own + reach && s < wanted.length; s++) {
        wanted[s] |= stops.get(s).stretch() == stops.get(own).stretch();
      }
    }
    int[] kept = Stats.where(wanted.length, s -> wanted[s]);
    List<Stop> some = Arrays.stream(kept).mapToObj(stops::get).toList();
    int[] starts =
        Stats.where(
            kept.length + 1,
            k ->
                k % kept.length == 0
                    || kept[k] > kept[k - 1] + 1
                    || some.get(k).pass() != some.get(k - 1).pass());
    List<Stations.Drive> drives = new ArrayList<>();
    for (int k : Arrays.copyOf(starts, starts.length - 1)) {
      drives.add(
          new Stations.Drive(
              some.get(k).machine(),
              k > 0
                  && kept[k] == kept[k - 1] + 1
                  && some.get(k).stretch() == some.get(k - 1).stretch()));
    }
    return new Stations(
        Points.tabulate(kept.length, k -> some.get(k).x(), k -> some.get(k).y()),
        starts,
        drives,
        some.stream().mapToDouble(Stop::width).toArray(),
        Arrays.stream(held).map(stop -> Arrays.binarySearch(kept, stop)).toArray(),
        length);
  }
}
