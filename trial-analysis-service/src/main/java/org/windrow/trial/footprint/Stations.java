package org.windrow.trial.footprint;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * A harvest as stretches of pass of one length, pass by pass and in the order of travel. A station
 * in a gap of its pass holds no reading.
 *
 * @param starts the first station of each pass, and then the number of stations
 * @param directed for each pass, whether it is known which way it was driven
 * @param widths of the header, in metres
 * @param of each reading's station
 * @param length of a station in metres; 0 where each record is a plot
 */
public record Stations(
    Points points, int[] starts, boolean[] directed, double[] widths, int[] of, double length) {
  /** Each record on its own, with nothing to mix it with. */
  public static Stations ofPlots(Points points) {
    int size = points.size();
    return new Stations(
        points,
        IntStream.rangeClosed(0, size).toArray(),
        new boolean[size],
        new double[size],
        IntStream.range(0, size).toArray(),
        0);
  }

  public int size() {
    return points.size();
  }

  public int passes() {
    return directed.length;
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

  /**
   * For each station a reading of its own or else of the last station of its pass that had one, or
   * of the first.
   */
  public int[] readings() {
    int[] readings = new int[size()];
    Arrays.fill(readings, -1);
    IntStream.range(0, of.length).forEach(i -> readings[of[i]] = i);
    for (int pass = 0; pass < passes(); pass++) {
      int last =
          IntStream.range(starts[pass], starts[pass + 1])
              .map(station -> readings[station])
              .filter(reading -> reading >= 0)
              .findFirst()
              .orElseThrow();
      for (int station = starts[pass]; station < starts[pass + 1]; station++) {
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
            directed,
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
