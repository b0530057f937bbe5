package org.windrow.trial.gwr;

import java.util.ArrayList;
import java.util.List;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** Yields against some columns. All are centred, so that weighted moments lose no digits. */
record GwrData(
    Points points,
    List<double[]> columns,
    double[] yields,
    double[] means,
    double meanYield,
    double[] variances,
    KernelSums sums) {
  static GwrData of(Points points, List<double[]> raw, double[] yields) {
    List<double[]> columns = raw.stream().map(Stats::centred).toList();
    return new GwrData(
        points,
        columns,
        Stats.centred(yields),
        raw.stream().mapToDouble(Stats::mean).toArray(),
        Stats.mean(yields),
        columns.stream().mapToDouble(column -> Stats.dot(column, column) / column.length).toArray(),
        new KernelSums(points));
  }

  int size() {
    return yields.length;
  }

  int terms() {
    return columns.size();
  }

  /** Some of the points, still about the means of all. */
  GwrData select(int[] some) {
    Points there = points.select(some);
    return new GwrData(
        there,
        columns.stream().map(column -> Stats.select(column, some)).toList(),
        Stats.select(yields, some),
        means,
        meanYield,
        variances,
        new KernelSums(there));
  }

  /** Other values at the same points, about the same means. */
  GwrData with(List<double[]> others, double[] theirYields) {
    return new GwrData(points, others, theirYields, means, meanYield, variances, sums);
  }

  double[] row(int i) {
    return Stats.tabulate(terms(), term -> columns.get(term)[i]);
  }

  /**
   * Ones, then each column, then each product of two with the first at least as far on as the
   * second.
   */
  List<double[]> moments() {
    List<double[]> moments = new ArrayList<>(List.of(Stats.tabulate(size(), i -> 1)));
    moments.addAll(columns);
    for (int a = 0; a < terms(); a++) {
      for (double[] other : columns.subList(0, a + 1)) {
        moments.add(Stats.times(columns.get(a), other));
      }
    }
    return moments;
  }

  /** The corrected AIC; infinite where the fit has used up the data. */
  double aicc(double rss, double hatTrace) {
    double n = size();
    return n - 2 - hatTrace > 0 && rss > 0
        ? n * Math.log(rss / n)
            + n * Math.log(2 * Math.PI)
            + n * (n + hatTrace) / (n - 2 - hatTrace)
        : Double.POSITIVE_INFINITY;
  }
}
