package org.windrow.trial.footprint;

import java.util.Arrays;
import java.util.stream.IntStream;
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
    return IntStream.range(0, size()).filter(station -> counts[station] > 0).toArray();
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

  /** For each station a reading of its own or, in a gap, of the last station that had one. */
  public int[] readings() {
    int[] readings = new int[size()];
    Arrays.fill(readings, -1);
    IntStream.range(0, of.length).forEach(i -> readings[of[i]] = i);
    IntStream.range(0, size())
        .filter(station -> readings[station] < 0)
        .forEach(station -> readings[station] = readings[station - 1]);
    return readings;
  }
}
