package org.windrow.zoning.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/** Fuzzy k-means with Euclidean distance, from several seeded starts. Variables are columns. */
final class FuzzyKMeans {
  private static final int STARTS = 12;
  private static final int ROWS_FOR_STARTS = 2000;
  private static final int STARTS_FINISHED = 3;
  private static final int MAX_ROUNDS = 170;
  private static final int BATCH = 512;

  /** Added to squared distances, so that a row on a centre divides nothing by 0. */
  private static final double TINY = 1e-100;

  /** Class centres, and the objective Σ uᵐd² that they reach. */
  record Solution(double[][] centres, double objective) {}

  private final double[][] variables;
  private final Power toMembership;
  private final Power toWeight;

  FuzzyKMeans(double[][] variables, double fuzziness) {
    this.variables = variables;
    toMembership = new Power(1 / (fuzziness - 1));
    toWeight = new Power(fuzziness - 1);
  }

  /** On some of another's rows. */
  private FuzzyKMeans(FuzzyKMeans whole, int[] rows) {
    variables =
        Arrays.stream(whole.variables)
            .map(variable -> Stats.select(variable, rows))
            .toArray(double[][]::new);
    toMembership = whole.toMembership;
    toWeight = whole.toWeight;
  }

  int rows() {
    return variables[0].length;
  }

  /** A membership to the power of the fuzziness. */
  double weight(double membership) {
    return membership * toWeight.of(membership);
  }

  /** The best solution; empty if there are fewer distinct rows than classes. */
  Optional<Solution> solve(int classes) {
    FuzzyKMeans rough = new FuzzyKMeans(this, Stats.sample(rows(), ROWS_FOR_STARTS));
    Solution[] found = new Solution[STARTS];
    Parallel.blocks(
        STARTS,
        1,
        (start, end) ->
            rough
                .spreadOut(classes, start)
                .or(() -> spreadOut(classes, start))
                .ifPresent(centres -> found[start] = rough.iterate(centres, 1e-4)));
    // Starts that end in one optimum are finished once, on all rows.
    List<Solution> distinct = new ArrayList<>();
    Arrays.stream(found)
        .filter(Objects::nonNull)
        .sorted(Comparator.comparingDouble(Solution::objective))
        .forEachOrdered(
            solution -> {
              if (distinct.isEmpty()
                  || solution.objective()
                      > distinct.get(distinct.size() - 1).objective() * (1 + 1e-4)) {
                distinct.add(solution);
              }
            });
    return distinct.stream()
        .limit(STARTS_FINISHED)
        .map(solution -> iterate(solution.centres(), 1e-6))
        .min(Comparator.comparingDouble(Solution::objective));
  }

  /**
   * The seeding of k-means++: each centre is drawn in proportion to its squared distance from the
   * others.
   */
  private Optional<double[][]> spreadOut(int classes, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] centres = new double[classes][];
    double[] weights = Stats.tabulate(rows(), row -> 1);
    for (int c = 0; c < classes; c++) {
      double[] cumulative = weights.clone();
      for (int row = 1; row < rows(); row++) {
        cumulative[row] += cumulative[row - 1];
      }
      if (cumulative[rows() - 1] < 1e-18) {
        return Optional.empty();
      }
      double draw = random.nextDouble() * cumulative[rows() - 1];
      int chosen =
          IntStream.range(0, rows()).filter(row -> cumulative[row] > draw).findFirst().orElse(0);
      centres[c] = Stats.tabulate(variables.length, v -> variables[v][chosen]);
      for (int row = 0; row < rows(); row++) {
        weights[row] =
            Math.min(c == 0 ? Double.MAX_VALUE : weights[row], squaredDistance(row, centres[c]));
      }
    }
    return Optional.of(centres);
  }

  /**
   * Steps towards the optimum slow down to a crawl, so each two are extrapolated, as in Varadhan
   * and Roland's SQUAREM.
   */
  private Solution iterate(double[][] start, double tolerance) {
    double[][] centres = start;
    double longest = 1;
    for (int round = 0; ; round++) {
      Solution first = step(centres);
      double[] move = difference(first.centres(), centres);
      if (round == MAX_ROUNDS
          || Arrays.stream(move).allMatch(shift -> Math.abs(shift) <= tolerance)) {
        return first;
      }
      Solution second = step(first.centres());
      double[] bend = FixedEffects.less(difference(second.centres(), first.centres()), move);
      double ideal =
          Math.sqrt(Stats.dot(move, move) / Math.max(Double.MIN_NORMAL, Stats.dot(bend, bend)));
      double stride = Math.max(1, Math.min(longest, ideal));
      int width = variables.length;
      double[][] ahead = new double[centres.length][width];
      for (int k = 0; k < move.length; k++) {
        ahead[k / width][k % width] =
            centres[k / width][k % width] + 2 * stride * move[k] + stride * stride * bend[k];
      }
      Solution leap = step(ahead);
      boolean better = leap.objective() <= second.objective();
      centres = better ? leap.centres() : second.centres();
      longest = !better ? Math.max(1, stride / 4) : stride == longest ? 4 * longest : longest;
    }
  }

  private static double[] difference(double[][] centres, double[][] others) {
    int width = centres[0].length;
    return Stats.tabulate(
        centres.length * width, k -> centres[k / width][k % width] - others[k / width][k % width]);
  }

  /** The next centres, with the objective of the given ones. */
  private Solution step(double[][] centres) {
    int width = variables.length + 1;
    double[] sums =
        Parallel.sum(
            rows(),
            4096,
            centres.length * width + 1,
            (from, to, block) -> {
              Batch batch = new Batch(centres);
              for (int start = from; start < to; start += BATCH) {
                batch.accumulate(start, Math.min(BATCH, to - start), block);
              }
            });
    double[][] next = centres.clone();
    for (int c = 0; c < centres.length; c++) {
      int at = c * width;
      double weight = sums[at + variables.length];
      if (weight > 0) {
        next[c] = Stats.tabulate(variables.length, v -> sums[at + v] / weight);
      }
    }
    return new Solution(next, sums[centres.length * width]);
  }

  /** Some rows side by side, in loops plain enough for the JIT to vectorise. */
  private final class Batch {
    private final double[][] centres;
    private final double[][] values = new double[variables.length][BATCH];
    private final double[][] ratios;
    private final double[][] weights;
    private final double[] least = new double[BATCH];
    private final double[] totals = new double[BATCH];
    private final double[] ones = new double[BATCH];

    Batch(double[][] centres) {
      this.centres = centres;
      ratios = new double[centres.length][BATCH];
      weights = new double[centres.length][BATCH];
      Arrays.fill(ones, 1);
    }

    void accumulate(int start, int count, double[] sums) {
      for (int v = 0; v < values.length; v++) {
        System.arraycopy(variables[v], start, values[v], 0, count);
      }
      Arrays.fill(least, Double.MAX_VALUE);
      Arrays.fill(totals, 0);
      for (int c = 0; c < centres.length; c++) {
        measure(centres[c], ratios[c], count);
      }
      for (int c = 0; c < centres.length; c++) {
        weigh(ratios[c], weights[c], count);
      }
      // With r the least squared distance over a class's own, uᵐ is r^(1/(m−1)) · r / totalᵐ.
      for (int row = 0; row < count; row++) {
        double nearest = 1 / totals[row];
        double common = toWeight.of(nearest);
        least[row] *= common;
        totals[row] = common * nearest;
      }
      int width = values.length + 1;
      for (int c = 0; c < centres.length; c++) {
        double[] own = weights[c];
        double[] ratio = ratios[c];
        for (int row = 0; row < count; row++) {
          own[row] *= ratio[row] * totals[row];
        }
        for (int v = 0; v < width; v++) {
          sums[c * width + v] +=
              Cholesky.dot(own, 0, v < values.length ? values[v] : ones, 0, count);
        }
      }
      sums[centres.length * width] += Cholesky.dot(least, 0, ones, 0, count);
    }

    private void measure(double[] centre, double[] squares, int count) {
      Arrays.fill(squares, TINY);
      for (int v = 0; v < values.length; v++) {
        double[] column = values[v];
        double middle = centre[v];
        for (int row = 0; row < count; row++) {
          squares[row] += (column[row] - middle) * (column[row] - middle);
        }
      }
      for (int row = 0; row < count; row++) {
        if (squares[row] < least[row]) {
          least[row] = squares[row];
        }
      }
    }

    private void weigh(double[] squares, double[] powers, int count) {
      for (int row = 0; row < count; row++) {
        squares[row] = least[row] / squares[row];
      }
      for (int row = 0; row < count; row++) {
        powers[row] = toMembership.of(squares[row]);
        totals[row] += powers[row];
      }
    }
  }

  /** Fills a row's squared distances and memberships, and returns its nearest class. */
  int memberships(int row, double[][] centres, double[] distances, double[] memberships) {
    int nearest = 0;
    for (int c = 0; c < centres.length; c++) {
      distances[c] = squaredDistance(row, centres[c]) + TINY;
      if (distances[c] < distances[nearest]) {
        nearest = c;
      }
    }
    double total = 0;
    for (int c = 0; c < centres.length; c++) {
      memberships[c] = toMembership.of(distances[nearest] / distances[c]);
      total += memberships[c];
    }
    for (int c = 0; c < centres.length; c++) {
      memberships[c] /= total;
    }
    return nearest;
  }

  private double squaredDistance(int row, double[] centre) {
    double sum = 0;
    for (int v = 0; v < variables.length; v++) {
      sum += (variables[v][row] - centre[v]) * (variables[v][row] - centre[v]);
    }
    return sum;
  }
}
