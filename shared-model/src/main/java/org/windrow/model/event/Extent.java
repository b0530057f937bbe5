package org.windrow.model.event;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Roughly where some data lie, in degrees on WGS 84. Across 180° one longitude goes on past it, so
 * {@code west} is never above {@code east}.
 */
public record Extent(double west, double south, double east, double north) {
  private static final double EARTH_RADIUS_METRES = 6_371_000;
  private static final int SAMPLED_POSITIONS = 2000;
  private static final int SAMPLED_BATCHES = 16;

  /** The share at each edge that is left out, since a log may start in the yard or have no fix. */
  private static final double STRAYS = 0.05;

  /** That of the bulk of some positions; empty if none of them is usable. */
  public static Optional<Extent> ofBulk(double[] lon, double[] lat) {
    int[] usable =
        IntStream.range(0, lon.length)
            .filter(i -> Double.isFinite(lon[i] + lat[i]) && (lon[i] != 0 || lat[i] != 0))
            .toArray();
    int[] sample = spread(usable.length, SAMPLED_POSITIONS).map(i -> usable[i]).toArray();
    if (sample.length == 0) {
      return Optional.empty();
    }
    double middle =
        Arrays.stream(sample).mapToDouble(i -> lon[i]).sorted().toArray()[sample.length / 2];
    double[] x =
        Arrays.stream(sample)
            .mapToDouble(i -> middle + wrapped(lon[i] - middle))
            .sorted()
            .toArray();
    double[] y = Arrays.stream(sample).mapToDouble(i -> lat[i]).sorted().toArray();
    int first = (int) (STRAYS * sample.length);
    int last = sample.length - 1 - first;
    return Optional.of(new Extent(x[first], y[first], x[last], y[last]));
  }

  /** That of live readings, from a few of their records on the raw topic. */
  public static Optional<Extent> ofLive(List<byte[]> records) {
    List<LiveReading> readings =
        spread(records.size(), SAMPLED_BATCHES)
            .mapToObj(i -> LiveBatch.parse(records.get(i)))
            .flatMap(batch -> batch.readings().stream())
            .toList();
    return ofBulk(
        LiveBatch.numbers(readings, LiveReading::lon),
        LiveBatch.numbers(readings, LiveReading::lat));
  }

  private static IntStream spread(int count, int most) {
    return count <= most
        ? IntStream.range(0, count)
        : IntStream.range(0, most).map(i -> (int) ((long) i * (count - 1) / (most - 1)));
  }

  public double middleLon() {
    return wrapped((west + east) / 2);
  }

  public double middleLat() {
    return (south + north) / 2;
  }

  /** The distance between the nearest edges, on a sphere; 0 where the two overlap. */
  public double metresTo(Extent other) {
    double halfWidths = (east - west + other.east - other.west) / 2;
    double lonGap = Math.max(0, Math.abs(wrapped(middleLon() - other.middleLon())) - halfWidths);
    double from = Math.max(south, Math.min(north, other.middleLat()));
    double to = Math.max(other.south, Math.min(other.north, from));
    double cosines = Math.cos(Math.toRadians(from)) * Math.cos(Math.toRadians(to));
    double central = haversine(to - from) + cosines * haversine(lonGap);
    return 2 * EARTH_RADIUS_METRES * Math.asin(Math.sqrt(Math.min(1, central)));
  }

  private static double haversine(double degrees) {
    return (1 - Math.cos(Math.toRadians(degrees))) / 2;
  }

  private static double wrapped(double degrees) {
    return Math.IEEEremainder(degrees, 360);
  }
}
