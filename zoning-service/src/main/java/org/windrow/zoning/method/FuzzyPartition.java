package org.windrow.zoning.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.model.result.ZonesSummary;
import org.windrow.spatial.Stats;

/**
 * A fuzzy k-means solution as hard classes from 0, with its validity indices.
 *
 * @param xieBeni infinite if two centres coincide
 */
public record FuzzyPartition(
    int classes,
    int[] labels,
    double[][] memberships,
    double partitionCoefficient,
    double partitionEntropy,
    double xieBeni,
    double fukuyamaSugeno) {
  /** Each row's class from 1, and for each class in turn the rows' memberships in it. */
  public record Classes(int[] labels, double[][] memberships) {}

  static FuzzyPartition of(FuzzyKMeans data, double[][] centres) {
    int classes = centres.length;
    int n = data.rows();
    double[] middle =
        Stats.tabulate(
            centres[0].length,
            v -> Arrays.stream(centres).mapToDouble(centre -> centre[v]).average().orElseThrow());
    double[] spreads =
        Arrays.stream(centres).mapToDouble(centre -> squaredDistance(centre, middle)).toArray();
    int[] labels = new int[n];
    double[][] byClass = new double[classes][n];
    double[] distances = new double[classes];
    double[] memberships = new double[classes];
    double squares = 0;
    double entropy = 0;
    double compactness = 0;
    double fukuyamaSugeno = 0;
    for (int row = 0; row < n; row++) {
      labels[row] = data.memberships(row, centres, distances, memberships);
      for (int c = 0; c < classes; c++) {
        double u = memberships[c];
        byClass[c][row] = u;
        squares += u * u;
        entropy -= u > 0 ? u * Math.log(u) : 0;
        compactness += u * u * distances[c];
        fukuyamaSugeno += data.weight(u) * (distances[c] - spreads[c]);
      }
    }
    double separation =
        IntStream.range(0, classes * classes)
            .filter(k -> k / classes < k % classes)
            .mapToDouble(k -> squaredDistance(centres[k / classes], centres[k % classes]))
            .min()
            .orElseThrow();
    return new FuzzyPartition(
        classes,
        labels,
        byClass,
        squares / n,
        entropy / n,
        compactness / (n * separation),
        fukuyamaSugeno);
  }

  /**
   * Scores each by the norm of 1/PC, entropy and Xie-Beni, each over its maximum. Less is better.
   */
  static List<ZonesSummary.Candidate> score(List<FuzzyPartition> partitions) {
    double[] largest = new double[3];
    for (FuzzyPartition partition : partitions) {
      Arrays.setAll(largest, k -> Math.max(largest[k], partition.indices()[k]));
    }
    return partitions.stream().map(partition -> partition.candidate(largest)).toList();
  }

  private double[] indices() {
    return new double[] {1 / partitionCoefficient, partitionEntropy, xieBeni};
  }

  private ZonesSummary.Candidate candidate(double[] largest) {
    double[] squares =
        Stats.tabulate(
            largest.length, k -> largest[k] > 0 ? Math.pow(indices()[k] / largest[k], 2) : 0);
    return new ZonesSummary.Candidate(
        classes,
        partitionCoefficient,
        partitionEntropy,
        xieBeni,
        1 - (classes * partitionCoefficient - 1) / (classes - 1),
        partitionEntropy / Math.log(classes),
        fukuyamaSugeno,
        Math.sqrt(Arrays.stream(squares).sum()));
  }

  /** The classes, in the order of their rising mean of a layer. */
  public Classes numberedBy(double[] layer) {
    double[] means =
        Stats.tabulate(
            classes,
            c ->
                IntStream.range(0, labels.length)
                    .filter(i -> labels[i] == c)
                    .mapToDouble(i -> layer[i])
                    .average()
                    .orElse(Double.MAX_VALUE));
    List<Integer> order = Arrays.stream(Stats.order(means)).boxed().toList();
    return new Classes(
        Arrays.stream(labels).map(label -> order.indexOf(label) + 1).toArray(),
        order.stream().map(c -> memberships[c]).toArray(double[][]::new));
  }

  private static double squaredDistance(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(v -> (a[v] - b[v]) * (a[v] - b[v])).sum();
  }
}
