package org.windrow.spatial;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;

/** Summaries of an array. Each is NaN where it is not defined. */
public final class Stats {
  /** The half-width of a normal 95% interval, in SDs. */
  public static final double NORMAL_95 = 1.959964;

  /** A longer array is quicker to select from than to sort. */
  private static final int SORTED_UP_TO = 500;

  private Stats() {}

  public static double mean(double[] values) {
    // Kahan's sum, as the JDK's streams form it. A loop is many times as quick until they are
    // compiled.
    double sum = 0;
    double lost = 0;
    double plain = 0;
    for (double value : values) {
      double term = value - lost;
      double next = sum + term;
      lost = (next - sum) - term;
      sum = next;
      plain += value;
    }
    return (Double.isInfinite(plain) ? plain : sum - lost) / values.length;
  }

  public static double min(double[] values) {
    double found = values.length == 0 ? Double.NaN : values[0];
    for (double value : values) {
      if (!(value > found)) {
        found = Math.min(found, value);
      }
    }
    return found;
  }

  public static double max(double[] values) {
    double found = values.length == 0 ? Double.NaN : values[0];
    for (double value : values) {
      if (!(value < found)) {
        found = Math.max(found, value);
      }
    }
    return found;
  }

  /** The sample standard deviation, with divisor n − 1. */
  public static double sd(double[] values) {
    double[] centred = centred(values);
    return values.length < 2 ? Double.NaN : Math.sqrt(dot(centred, centred) / (values.length - 1));
  }

  public static double median(double[] values) {
    boolean finite = values.length > 0;
    for (double value : values) {
      finite &= Double.isFinite(value);
    }
    if (finite) {
      return Medians.of(values.clone());
    }
    if (values.length > SORTED_UP_TO) {
      return new Median().evaluate(values);
    }
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted.length == 0
        ? Double.NaN
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }

  /** Whether the values differ by no more than rounding. */
  public static boolean isConstant(double[] values) {
    double max = max(values);
    return !(max - min(values) > 1e-11 * Math.abs(max));
  }

  public static double[] centred(double[] values) {
    double mean = mean(values);
    double[] centred = new double[values.length];
    for (int i = 0; i < centred.length; i++) {
      centred[i] = values[i] - mean;
    }
    return centred;
  }

  /** With mean 0 and, on divisor n, variance 1. */
  public static double[] standardised(double[] values) {
    double[] centred = centred(values);
    double sd = Math.sqrt(dot(centred, centred) / centred.length);
    return Arrays.stream(centred).map(value -> value / sd).toArray();
  }

  /** By linear interpolation between the sorted values, as R does by default. */
  public static double quantile(double[] values, double share) {
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values, 100 * share);
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  public static double[] select(double[] values, int[] indices) {
    double[] selected = new double[indices.length];
    for (int k = 0; k < indices.length; k++) {
      selected[k] = values[indices[k]];
    }
    return selected;
  }

  public static int[] select(int[] values, int[] indices) {
    return Arrays.stream(indices).map(i -> values[i]).toArray();
  }

  /** The values that are numbers, in their order. */
  public static double[] finite(double[] values) {
    double[] finite = new double[values.length];
    int count = 0;
    for (double value : values) {
      if (Double.isFinite(value)) {
        finite[count++] = value;
      }
    }
    return count == finite.length ? finite : Arrays.copyOf(finite, count);
  }

  public static double[] times(double[] a, double[] b) {
    double[] products = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      products[i] = a[i] * b[i];
    }
    return products;
  }

  /** The sum of the columns, each times its weight. */
  public static double[] combine(double[][] columns, double[] weights) {
    double[] sum = new double[columns[0].length];
    for (int c = 0; c < columns.length; c++) {
      for (int i = 0; i < sum.length; i++) {
        sum[i] += weights[c] * columns[c][i];
      }
    }
    return sum;
  }

  /** Empty for a size below 1, as for the steps between no readings. */
  public static double[] tabulate(int size, IntToDoubleFunction value) {
    double[] values = new double[Math.max(0, size)];
    for (int i = 0; i < values.length; i++) {
      values[i] = value.applyAsDouble(i);
    }
    return values;
  }

  /** The indices by rising key. Equal keys keep their order. */
  public static int[] order(double[] keys) {
    boolean sorted = IntStream.range(1, keys.length).allMatch(i -> keys[i - 1] <= keys[i]);
    return sorted
        ? indices(keys.length)
        : IntStream.range(0, keys.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> keys[i]))
            .mapToInt(i -> i)
            .toArray();
  }

  /**
   * The SD of a normal distribution with the same median absolute deviation. Outliers do not move
   * it.
   */
  public static double robustSd(double[] values) {
    double median = median(values);
    double[] departures = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      departures[i] = Math.abs(values[i] - median);
    }
    return 1.4826 * median(departures);
  }

  /** The indices below {@code size} that pass a test, in rising order. */
  public static int[] where(int size, IntPredicate test) {
    int[] passed = new int[Math.max(0, size)];
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (test.test(i)) {
        passed[count++] = i;
      }
    }
    return count == passed.length ? passed : Arrays.copyOf(passed, count);
  }

  /** From 0 up to, but without, {@code size}. */
  public static int[] indices(int size) {
    int[] indices = new int[Math.max(0, size)];
    for (int i = 0; i < indices.length; i++) {
      indices[i] = i;
    }
    return indices;
  }

  /** The indices below {@code size} in a seeded random order. */
  public static int[] shuffled(int size, long seed) {
    int[] order = indices(size);
    Random random = new Random(seed);
    for (int i = size - 1; i > 0; i--) {
      int j = random.nextInt(i + 1);
      int kept = order[i];
      order[i] = order[j];
      order[j] = kept;
    }
    return order;
  }

  /** A seeded sample of at most {@code count} indices below {@code size}, in rising order. */
  public static int[] sample(int size, int count) {
    return count >= size
        ? indices(size)
        : Arrays.stream(shuffled(size, 1), 0, count).sorted().toArray();
  }

  /**
   * At most {@code count} indices below {@code size}, one from each stretch. It costs no more for a
   * large size.
   */
  public static int[] spread(int size, int count) {
    Random random = new Random(1);
    return count >= size
        ? indices(size)
        : IntStream.range(0, count)
            .map(k -> (int) ((long) k * size / count) + random.nextInt(size / count))
            .toArray();
  }

  /** At most {@code count} of the values, one from each stretch. */
  public static double[] spread(double[] values, int count) {
    return select(values, spread(values.length, count));
  }

  /** Weights that sum to 1, from their logarithms. */
  public static double[] shares(double[] logs) {
    double most = max(logs);
    double[] weights = tabulate(logs.length, k -> Math.exp(logs[k] - most));
    double total = Arrays.stream(weights).sum();
    return tabulate(logs.length, k -> weights[k] / total);
  }

  public static List<Double> boxed(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }

  public static double[] unboxed(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }

  /** Sorts the array, and returns each of its values once. */
  public static long[] distinct(long[] values) {
    Arrays.sort(values);
    int count = 0;
    for (long value : values) {
      if (count == 0 || value != values[count - 1]) {
        values[count++] = value;
      }
    }
    return Arrays.copyOf(values, count);
  }
}
