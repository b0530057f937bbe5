package org.windrow.zoning.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.windrow.spatial.Parallel;
import org.windrow.spatial.Stats;

/** Fuzzy k-means with Euclidean distance, from several seeded starts. Variables are columns. */
final class FuzzyKMeans {
  private static final int STARTS = 12;
  private static final int ROWS_FOR_STARTS = 2000;
  private static final int STARTS_FINISHED = 3;
  private static final int MAX_ITERATIONS = 500;

  /** Class centres, and the objective Σ uᵐd² that they reach. */
  record Solution(double[][] centres, double objective) {}

  private final double[][] variables;
  private final double fuzziness;

  FuzzyKMeans(double[][] variables, double fuzziness) {
    this.variables = variables;
    this.fuzziness = fuzziness;
  }

  int rows() {
    return variables[0].length;
  }

  double fuzziness() {
    return fuzziness;
  }

  /** The best solution; empty if there are fewer distinct rows than classes. */
  Optional<Solution> solve(int classes) {
    int[] sample = Stats.sample(rows(), ROWS_FOR_STARTS);
    FuzzyKMeans rough =
        new FuzzyKMeans(
            Arrays.stream(variables)
                .map(variable -> Stats.select(variable, sample))
                .toArray(double[][]::new),
            fuzziness);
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

  private Solution iterate(double[][] start, double tolerance) {
    int classes = start.length;
    int width = variables.length + 1;
    double[][] centres = Arrays.stream(start).map(double[]::clone).toArray(double[][]::new);
    double objective = 0;
    double shift = Double.MAX_VALUE;
    for (int iteration = 0; iteration < MAX_ITERATIONS && shift > tolerance; iteration++) {
      double[] sums =
          Parallel.sum(
              rows(),
              2048,
              classes * width + 1,
              (from, to, block) -> accumulate(centres, from, to, block));
      objective = sums[classes * width];
      shift = 0;
      for (int c = 0; c < classes; c++) {
        double weight = sums[c * width + variables.length];
        for (int v = 0; v < variables.length && weight > 0; v++) {
          shift = Math.max(shift, Math.abs(sums[c * width + v] / weight - centres[c][v]));
          centres[c][v] = sums[c * width + v] / weight;
        }
      }
    }
    return new Solution(centres, objective);
  }

  private void accumulate(double[][] centres, int from, int to, double[] sums) {
    int width = variables.length + 1;
    double[] distances = new double[centres.length];
    double[] memberships = new double[centres.length];
    for (int row = from; row < to; row++) {
      int nearest = memberships(row, centres, distances, memberships);
      // uᵐ⁻¹·d² is the same for every class of a row, which saves a power for each.
      double common = Math.pow(memberships[nearest], fuzziness - 1) * distances[nearest];
      for (int c = 0; c < centres.length; c++) {
        double weight = memberships[c] * common / distances[c];
        for (int v = 0; v < variables.length; v++) {
          sums[c * width + v] += weight * variables[v][row];
        }
        sums[c * width + variables.length] += weight;
      }
      sums[centres.length * width] += common;
    }
  }

  /** Fills a row's squared distances and memberships, and returns its nearest class. */
  int memberships(int row, double[][] centres, double[] distances, double[] memberships) {
    int nearest = 0;
    for (int c = 0; c < centres.length; c++) {
      distances[c] = squaredDistance(row, centres[c]) + 1e-100;
      if (distances[c] < distances[nearest]) {
        nearest = c;
      }
    }
    double total = 0;
    for (int c = 0; c < centres.length; c++) {
      memberships[c] =
          c == nearest ? 1 : Math.pow(distances[nearest] / distances[c], 1 / (fuzziness - 1));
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
