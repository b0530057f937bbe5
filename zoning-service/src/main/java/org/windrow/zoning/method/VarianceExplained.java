package org.windrow.zoning.method;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;

/** One less the variance within classes over the whole variance, both from a one-way ANOVA. */
final class VarianceExplained {
  private VarianceExplained() {}

  static double of(double[] values, int[] labels) {
    int highest = Arrays.stream(labels).max().orElseThrow();
    double[] centred = Stats.centred(values);
    double[] sums = new double[highest + 1];
    int[] counts = new int[highest + 1];
    for (int i = 0; i < labels.length; i++) {
      sums[labels[i]] += centred[i];
      counts[labels[i]]++;
    }
    int[] classes = IntStream.rangeClosed(0, highest).filter(label -> counts[label] > 0).toArray();
    double total = Stats.dot(centred, centred);
    double within =
        total
            - Arrays.stream(classes)
                .mapToDouble(label -> sums[label] * sums[label] / counts[label])
                .sum();
    return Math.max(
        0,
        1 - (within / Math.max(1, labels.length - classes.length)) / (total / (labels.length - 1)));
  }
}
