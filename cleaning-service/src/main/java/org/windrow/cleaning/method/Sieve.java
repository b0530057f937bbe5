package org.windrow.cleaning.method;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * A layer's readings as filters work on them. A removed reading stays, with the first reason found.
 */
public final class Sieve {
  private final Points points;
  private final double[] values;
  private final double[] judged;
  private final String[] removedBy;
  private final Map<String, Integer> counts = new LinkedHashMap<>();

  public Sieve(Points points, double[] values) {
    this.points = points;
    this.values = values;
    judged = values.clone();
    removedBy = new String[values.length];
    Arrays.fill(removedBy, "");
    remove("no-position", i -> Double.isNaN(points.x()[i] + points.y()[i]));
    remove("no-value", i -> Double.isNaN(values[i]));
  }

  public int[] kept() {
    return IntStream.range(0, values.length).filter(i -> removedBy[i].isEmpty()).toArray();
  }

  public Points keptPoints() {
    return points.select(kept());
  }

  public double[] keptValues() {
    return Stats.select(values, kept());
  }

  /** The kept values as filters see them, which may be net of their treatment. */
  double[] judgedValues() {
    return Stats.select(judged, kept());
  }

  /** From now on, filters judge each reading against others of the same treatment. */
  void judgeWithin(Table treatments) {
    double[] offsets = TreatmentLevels.offsets(treatments, values, kept());
    Arrays.setAll(judged, i -> values[i] - offsets[i]);
  }

  public String[] removedBy() {
    return removedBy;
  }

  /** How many readings each filter that ran has removed, in the order in which they ran. */
  public Map<String, Integer> counts() {
    return counts;
  }

  void removeValues(String reason, DoublePredicate test) {
    remove(reason, i -> test.test(judged[i]));
  }

  void remove(String reason, IntPredicate test) {
    remove(reason, Arrays.stream(kept()).filter(test).toArray());
  }

  void remove(String reason, int[] indices) {
    int[] fresh = Arrays.stream(indices).filter(i -> removedBy[i].isEmpty()).toArray();
    Arrays.stream(fresh).forEach(i -> removedBy[i] = reason);
    counts.merge(reason, fresh.length, Integer::sum);
  }
}
