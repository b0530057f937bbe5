package org.windrow.trial.footprint;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * A harvest as stretches of pass of one length, pass by pass and in the order of travel. A station
 * in a gap of its pass holds no reading.
 *
 * @param starts the first station of each pass, and then the number of stations
 * @param drives of each pass; none if it is not known how they were driven
 * @param widths of the header, in metres
 * @param of each reading's station
 * @param length of a station in metres; 0 where each record is a plot
 */
public record Stations(
    Points points, int[] starts, List<Drive> drives, double[] widths, int[] of, double length) {
  /**
   * How a pass was driven.
   *
   * @param runsOn whether grain of the pass before it was still in the machine
   */
  public record Drive(int machine, boolean runsOn) {}

  /** Each record on its own, with nothing to mix it with. */
  public static Stations ofPlots(Points points) {
    int size = points.size();
    return new Stations(
        points,
        IntStream.rangeClosed(0, size).toArray(),
        List.of(),
        new double[size],
        IntStream.range(0, size).toArray(),
        0);
  }

  public int size() {
    return points.size();
  }

  public int passes() {
    return starts.length - 1;
  }

  /** Whether the stations of a pass are in the order of travel, and not perhaps the reverse. */
  public boolean areDirected() {
    return !drives.isEmpty();
  }

  /** The first station of each stretch of unbroken cutting, and then the number of stations. */
  public int[] stretches() {
    return IntStream.rangeClosed(0, passes())
        .filter(pass -> pass >= drives.size() || !drives.get(pass).runsOn())
        .map(pass -> starts[pass])
        .toArray();
  }

  /** Unit vectors along each station's pass, towards its end; none for a pass of one station. */
  public Points forward() {
    Points forward = new Points(new double[size()], new double[size()]);
    int[] passOf = passOf();
    for (int station = 0; station < size(); station++) {
      int before = Math.max(starts[passOf[station]], station - 1);
      int after = Math.min(starts[passOf[station] + 1] - 1, station + 1);
      double metres = Math.max(1e-9, points.distance(before, after));
      forward.x()[station] = (points.x()[after] - points.x()[before]) / metres;
      forward.y()[station] = (points.y()[after] - points.y()[before]) / metres;
    }
    return forward;
  }

  /** Each station's pass. */
  public int[] passOf() {
    int[] passOf = new int[size()];
    IntStream.range(0, passes())
        .forEach(pass -> Arrays.fill(passOf, starts[pass], starts[pass + 1], pass));
    return passOf;
  }

  /** How many readings each holds. */
  public double[] counts() {
    double[] counts = new double[size()];
    Arrays.stream(of).forEach(station -> counts[station]++);
    return counts;
  }

  /** The stations that hold a reading. */
  public int[] observed() {
    double[] counts = counts();
    return Stats.where(size(), station -> counts[station] > 0);
  }

  /** The mean of the readings' values at each station that holds any. */
  public double[] means(double[] values) {
    double[] sums = new double[size()];
    IntStream.range(0, of.length).forEach(i -> sums[of[i]] += values[i]);
    double[] counts = counts();
    return Arrays.stream(observed())
        .mapToDouble(station -> sums[station] / counts[station])
        .toArray();
  }

  /** From a value for each station that holds readings, to one for each reading. */
  public double[] atReadings(double[] values) {
    int[] observed = observed();
    return Arrays.stream(of)
        .mapToDouble(station -> values[Arrays.binarySearch(observed, station)])
        .toArray();
  }

  /**
   * For each station a reading of its own or else of the last station of its stretch that had one,
   * or of the first.
   */
  public int[] readings() {
    int[] readings = new int[size()];
    Arrays.fill(readings, -1);
    IntStream.range(0, of.length).forEach(i -> readings[of[i]] = i);
    int[] stretches = stretches();
    for (int k = 1; k < stretches.length; k++) {
      int last =
          IntStream.range(stretches[k - 1], stretches[k])
              .map(station -> readings[station])
              .filter(reading -> reading >= 0)
              .findFirst()
              .orElseThrow();
      for (int station = stretches[k - 1]; station < stretches[k]; station++) {
        last = readings[station] < 0 ? last : readings[station];
        readings[station] = last;
      }
    }
    return readings;
  }

  /**
   * With each pass carried straight on at both ends, over ground whose grain is mixed in but whose
   * readings are not used.
   */
  public Stations extended(double metres) {
    int more = (int) Math.ceil(metres / length);
    int[] passOf = passOf();
    int[] longer =
        IntStream.rangeClosed(0, passes()).map(pass -> starts[pass] + 2 * more * pass).toArray();
    Stations extended =
        new Stations(
            new Points(new double[longer[passes()]], new double[longer[passes()]]),
            longer,
            drives,
            new double[longer[passes()]],
            Arrays.stream(of).map(station -> station + more * (2 * passOf[station] + 1)).toArray(),
            length);
    for (int pass = 0; pass < passes(); pass++) {
      int first = starts[pass];
      int last = starts[pass + 1] - 1;
      for (int station = first - more; station <= last + more; station++) {
        int end = Math.max(first, Math.min(last, station));
        int inner = station < first ? Math.min(last, first + more) : Math.max(first, last - more);
        double beyond = inner == end ? 0 : (double) (station - end) / (end - inner);
        int at = station + more * (2 * pass + 1);
        extended.points.x()[at] = points.x()[end] + beyond * (points.x()[end] - points.x()[inner]);
        extended.points.y()[at] = points.y()[end] + beyond * (points.y()[end] - points.y()[inner]);
        extended.widths[at] = widths[end];
      }
    }
    return extended;
  }
}
