package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Makes correlated errors independent: each station less what its predecessors predict of it.
 *
 * @param weights by which each innovation is then multiplied
 */
record Innovations(int[][] members, double[][] contrasts, double[] weights) {
  /** So many columns take about as long as one. */
  static final int AT_ONCE = 3;

  private static final int NEIGHBOURS_FOR_A_VARIANCE = 40;
  private static final double MOST_SQUARE = 25;
  private static final double STATIONS_OF_USUAL_VARIANCE = 4;
  private static final double WILD_IN_SDS = 2.5;

  static Innovations independent(int size) {
    double[] itself = {1};
    return new Innovations(
        IntStream.range(0, size).mapToObj(i -> new int[] {i}).toArray(int[][]::new),
        Collections.nCopies(size, itself).toArray(double[][]::new),
        Stats.tabulate(size, i -> 1));
  }

  double[] of(double[] column) {
    return of(List.of(column)).get(0);
  }

  GroundTerms of(GroundTerms terms) {
    return terms.on(of(terms.columns()));
  }

  /**
   * For each group of stations, by how much the square of the shift that its residuals share
   * exceeds that of so many SDs, as a variance.
   */
  double[] surplus(int[] groupOf, int groups, double[] residuals, double sds) {
    double[] white = of(residuals);
    double[] scores = new double[groups];
    double[] information = new double[groups];
    double[] own = new double[groups];
    for (int i = 0; i < members.length; i++) {
      for (int k = 0; k < members[i].length; k++) {
        own[groupOf[members[i][k]]] += weights[i] * contrasts[i][k];
      }
      for (int member : members[i]) {
        int group = groupOf[member];
        scores[group] += own[group] * white[i];
        information[group] += own[group] * own[group];
        own[group] = 0;
      }
    }
    int[] known = Stats.where(groups, k -> information[k] > 0);
    double usual =
        Math.max(
            1,
            Stats.robustSd(
                Arrays.stream(known)
                    .mapToDouble(k -> scores[k] / Math.sqrt(information[k]))
                    .toArray()));
    return Stats.tabulate(
        groups,
        k ->
            information[k] > 0
                ? Math.max(
                    0, Math.pow(scores[k] / information[k] / (sds * usual), 2) - 1 / information[k])
                : 0);
  }

  /** Of a usual one, as the errors' model has it. */
  double variance() {
    return Math.pow(Stats.median(weights), 2);
  }

  List<double[]> of(List<double[]> columns) {
    List<double[]> white = new ArrayList<>();
    int last = columns.size() - 1;
    for (int first = 0; first <= last; first += AT_ONCE) {
      white.addAll(
          of(
              columns.get(first),
              columns.get(Math.min(last, first + 1)),
              columns.get(Math.min(last, first + 2))));
    }
    return white.subList(0, columns.size());
  }

  /** One sum would wait on each addition, so three take little longer. */
  private List<double[]> of(double[] a, double[] b, double[] c) {
    double[][] white = new double[AT_ONCE][members.length];
    for (int i = 0; i < members.length; i++) {
      int[] group = members[i];
      double[] contrast = contrasts[i];
      double sumA = 0;
      double sumB = 0;
      double sumC = 0;
      for (int k = 0; k < group.length; k++) {
        sumA += contrast[k] * a[group[k]];
        sumB += contrast[k] * b[group[k]];
        sumC += contrast[k] * c[group[k]];
      }
      white[0][i] = weights[i] * sumA;
      white[1][i] = weights[i] * sumB;
      white[2][i] = weights[i] * sumC;
    }
    return List.of(white);
  }

  /**
   * The same with less weight where the neighbours' innovations are large, as in a drowned patch or
   * on a headland, and on a station that is wild even among those.
   */
  Innovations evened(Points points, double[] residuals) {
    double[] white = of(residuals);
    double usual = Math.max(Stats.robustSd(white), 0.1 * Stats.sd(white));
    KdTree tree = new KdTree(points);
    double[] evened = new double[white.length];
    Parallel.blocks(
        evened.length,
        1024,
        (from, to) -> {
          KdTree.Nearest nearest = tree.nearest(NEIGHBOURS_FOR_A_VARIANCE + 1);
          for (int i = from; i < to; i++) {
            int count = nearest.find(points.x()[i], points.y()[i]);
            double squares = STATIONS_OF_USUAL_VARIANCE;
            for (int rank = 1; rank < count; rank++) {
              squares += Math.min(MOST_SQUARE, Math.pow(white[nearest.index(rank)] / usual, 2));
            }
            double sd = usual * Math.sqrt(squares / (STATIONS_OF_USUAL_VARIANCE + count - 1));
            evened[i] = weights[i] / Math.max(sd, Math.abs(white[i]) / WILD_IN_SDS);
          }
        });
    return new Innovations(members, contrasts, evened);
  }
}
