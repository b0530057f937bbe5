package org.windrow.trial.response;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * Gives each harmful rate a term of its own beside the curves, so that it neither bends them nor is
 * smoothed away. With two inputs, it has one at each rate of the other. Vectors are whitened.
 */
final class Falls {
  /** Of a gain that no harmful rate enters. */
  static final double[] NONE = {};

  private final List<InputLevels> inputs;

  /** For each term, its level of each input. */
  private final List<int[]> cells = new ArrayList<>();

  private final double[][] columns;
  private final double[] covariance;

  Falls(WhitenedGains account, List<InputLevels> inputs) {
    this.inputs = inputs;
    int seconds = inputs.size() == 1 ? 1 : inputs.get(1).doses().length;
    for (int k = 0; k < inputs.get(0).doses().length * seconds; k++) {
      int[] cell = {k / seconds, k % seconds};
      if (IntStream.range(0, inputs.size())
          .anyMatch(input -> inputs.get(input).harms(inputs.get(input).doses()[cell[input]]))) {
        cells.add(cell);
      }
    }
    columns = cells.stream().map(this::gains).map(account::whiten).toArray(double[][]::new);
    covariance =
        cells.isEmpty()
            ? NONE
            : FixedEffects.ofWhitened(List.of(columns), account.white()).covariance();
  }

  /** What a yield of 1 in one cell makes of the model's terms. */
  private double[] gains(int[] cell) {
    if (inputs.size() == 1) {
      return Stats.tabulate(inputs.get(0).doses().length, level -> level == cell[0] ? 1 : 0);
    }
    double[] first = overLowest(0, cell[0]);
    double[] second = overLowest(1, cell[1]);
    double[] terms = new double[(first.length + 1) * (second.length + 1)];
    for (int a = 0; a < first.length; a++) {
      terms[a] = first[a] / (second.length + 1);
      for (int b = 0; b < second.length; b++) {
        terms[first.length + b] = second[b] / (first.length + 1);
        terms[first.length + second.length + a * second.length + b] = first[a] * second[b];
      }
    }
    return terms;
  }

  private double[] overLowest(int input, int level) {
    return Stats.tabulate(
        inputs.get(input).doses().length - 1, k -> level == 0 ? -1 : level == k + 1 ? 1 : 0);
  }

  int size() {
    return cells.size();
  }

  /** What these terms leave of a column, to which the curves are then fitted. */
  double[] without(double[] column) {
    return cells.isEmpty()
        ? column
        : FixedEffects.less(
            column, solved(Stats.tabulate(size(), k -> Stats.dot(columns[k], column))));
  }

  /**
   * The weights that read these terms' part of a gain off whatever the curves leave. Their sum of
   * squares is its variance, which is independent of the curves'.
   */
  double[] reading(double[] from, List<double[]> to, double[] shares) {
    double[] contrast =
        Stats.tabulate(
            size(),
            k ->
                Stats.dot(
                        shares, Stats.tabulate(shares.length, j -> share(cells.get(k), to.get(j))))
                    - share(cells.get(k), from));
    return Stats.dot(contrast, contrast) == 0 ? NONE : solved(contrast);
  }

  private double share(int[] cell, double[] doses) {
    double share = 1;
    for (int input = 0; input < inputs.size(); input++) {
      share *= inputs.get(input).nearness(cell[input], doses[input]);
    }
    return share;
  }

  private double[] solved(double[] values) {
    return Stats.combine(
        columns,
        Stats.tabulate(
            size(),
            row -> Stats.dot(values, Stats.tabulate(size(), k -> covariance[row * size() + k]))));
  }
}
