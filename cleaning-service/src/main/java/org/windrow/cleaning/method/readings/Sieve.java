package org.windrow.cleaning.method.readings;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * A layer's readings as filters work on them. A removed reading stays, with the first reason found.
 */
public final class Sieve {
  private final Points points;
  private final double[] values;
  private final String[] removedBy;
  private final Map<String, Integer> counts = new LinkedHashMap<>();

  public Sieve(Points points, double[] values) {
    this.points = points;
    this.values = values;
    removedBy = new String[values.length];
    Arrays.fill(removedBy, "");
    remove("no-position", i -> Double.isNaN(points.x()[i] + points.y()[i]));
    remove("no-value", i -> Double.isNaN(values[i]));
  }

  public Points points() {
    return points;
  }

  /** Every reading's value. Filters that correct values change them here. */
  public double[] values() {
    return values;
  }

  public boolean isKept(int reading) {
    return removedBy[reading].isEmpty();
  }

  public int[] kept() {
    return Stats.where(values.length, this::isKept);
  }

  public Points keptPoints() {
    return points.select(kept());
  }

  public double[] keptValues() {
    return Stats.select(values, kept());
  }

  public String[] removedBy() {
    return removedBy;
  }

  /** How many readings each filter that ran has removed, in the order in which they ran. */
  public Map<String, Integer> counts() {
    return counts;
  }

  public void remove(String reason, IntPredicate test) {
    remove(reason, Stats.where(values.length, i -> isKept(i) && test.test(i)));
  }

  public void remove(String reason, int[] indices) {
    Cancellation.check();
    int[] fresh = Arrays.stream(indices).filter(this::isKept).toArray();
    Arrays.stream(fresh).forEach(i -> removedBy[i] = reason);
    counts.merge(reason, fresh.length, Integer::sum);
  }
}
