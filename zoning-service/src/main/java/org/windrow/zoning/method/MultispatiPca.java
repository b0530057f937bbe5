package org.windrow.zoning.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.windrow.model.result.PermutationTest;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Permutations;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;

/**
 * MULTISPATI-PCA: the combinations of layers that have the greatest variance times Moran's I. They
 * are the eigenvectors of Xᵀ(W + Wᵀ)X / 2n, for row-standardised weights W over cells in a radius.
 */
final class MultispatiPca {
  private static final double VARIANCE_TO_KEEP = 0.7;
  private static final int LINKS_TO_TEST = 20_000;
  private static final int PERMUTATIONS = 999;

  /** A component, whose largest loading is positive. */
  record Component(
      double eigenvalue, double variance, double moran, double[] loadings, double[] scores) {}

  private final double[][] layers;
  private final double[][] lags;
  private final Grid grid;
  private final List<int[]> offsets = new ArrayList<>();

  /** Takes standardised layers. A cell with no neighbour has a lag of 0. */
  MultispatiPca(double[][] layers, Grid grid, double radius) {
    this.layers = layers;
    this.grid = grid;
    double reach = radius / grid.cellSize() * (1 + 1e-9);
    for (int north = (int) -reach; north <= reach; north++) {
      for (int east = (int) -reach; east <= reach; east++) {
        if ((east != 0 || north != 0) && east * east + north * north <= reach * reach) {
          offsets.add(new int[] {east, north});
        }
      }
    }
    lags = new double[layers.length][grid.size()];
    Parallel.blocks(
        grid.size(),
        1024,
        (from, to) -> {
          for (int cell = from; cell < to; cell++) {
            int[] others = neighbours(cell);
            for (int layer = 0; layer < layers.length; layer++) {
              for (int other : others) {
                lags[layer][cell] += layers[layer][other] / others.length;
              }
            }
          }
        });
  }

  private int[] neighbours(int cell) {
    int[] others = new int[offsets.size()];
    int count = 0;
    for (int[] offset : offsets) {
      others[count] = grid.neighbour(cell, offset[0], offset[1]);
      count += others[count] >= 0 ? 1 : 0;
    }
    return Arrays.copyOf(others, count);
  }

  /**
   * Tests the trace of XᵀWX by shuffling whole rows of X. On a large map the trace is summed over a
   * sample of the cells, and the rows that it involves are shuffled, which is still exact.
   */
  PermutationTest permutationTest() {
    int[] sample = Stats.sample(grid.size(), LINKS_TO_TEST / Math.max(1, offsets.size()));
    int[][] stars =
        Arrays.stream(sample)
            .mapToObj(
                cell ->
                    IntStream.concat(IntStream.of(cell), Arrays.stream(neighbours(cell))).toArray())
            .toArray(int[][]::new);
    int[] involved =
        Arrays.stream(stars).flatMapToInt(Arrays::stream).distinct().sorted().toArray();
    Arrays.stream(stars)
        .forEach(star -> Arrays.setAll(star, k -> Arrays.binarySearch(involved, star[k])));
    int width = layers.length;
    double[] rows =
        Stats.tabulate(involved.length * width, k -> layers[k % width][involved[k / width]]);
    double[] p =
        Permutations.upperTail(
            involved.length,
            PERMUTATIONS,
            order -> new double[] {trace(stars, rows, width, order)});
    return new PermutationTest(
        Stats.mean(Stats.tabulate(layers.length, layer -> Stats.dot(layers[layer], lags[layer])))
            / grid.size(),
        p[0],
        PERMUTATIONS);
  }

  private static double trace(int[][] stars, double[] rows, int width, int[] order) {
    double trace = 0;
    for (int[] star : stars) {
      for (int layer = 0; layer < width && star.length > 1; layer++) {
        double around = 0;
        for (int k = 1; k < star.length; k++) {
          around += rows[order[star[k]] * width + layer];
        }
        trace += rows[order[star[0]] * width + layer] * around / (star.length - 1);
      }
    }
    return trace;
  }

  List<Component> spatialComponents() {
    return components(lags);
  }

  /** Ordinary principal components, which ignore where cells lie. */
  List<Component> ordinaryComponents() {
    return components(layers);
  }

  /** The leading components whose variances reach 70% of the number of layers. */
  static List<Component> leading(List<Component> components) {
    double variance = 0;
    int count = 0;
    while (count < components.size() && variance < VARIANCE_TO_KEEP * components.size()) {
      variance += components.get(count++).variance();
    }
    return components.subList(0, count);
  }

  private List<Component> components(double[][] partners) {
    int size = layers.length;
    int cells = layers[0].length;
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    Arrays.setAll(
        matrix.data,
        k ->
            (Stats.dot(layers[k / size], partners[k % size])
                    + Stats.dot(layers[k % size], partners[k / size]))
                / (2.0 * cells));
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(matrix)) {
      throw new IllegalStateException("no eigenvectors for a symmetric matrix");
    }
    return IntStream.range(0, size)
        .mapToObj(i -> component(eigen.getEigenvalue(i).real, eigen.getEigenVector(i).data))
        .sorted(Comparator.comparingDouble(Component::eigenvalue).reversed())
        .toList();
  }

  private Component component(double eigenvalue, double[] vector) {
    // Two layers load equally but for rounding, and then the first one decides.
    double largest =
        Arrays.stream(vector)
            .reduce((a, b) -> Math.abs(b) > Math.abs(a) + 1e-12 ? b : a)
            .orElseThrow();
    double[] loadings =
        Arrays.stream(vector).map(loading -> loading * Math.signum(largest)).toArray();
    double[] scores = Stats.combine(layers, loadings);
    double squares = Stats.dot(scores, scores);
    return new Component(
        eigenvalue,
        squares / scores.length,
        squares > 1e-12 * scores.length
            ? Stats.dot(scores, Stats.combine(lags, loadings)) / squares
            : 0,
        loadings,
        scores);
  }
}
