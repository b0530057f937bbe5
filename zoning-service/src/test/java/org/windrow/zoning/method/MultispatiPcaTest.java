package org.windrow.zoning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;

class MultispatiPcaTest {
  @ParameterizedTest
  @ValueSource(doubles = {10, 15, 30})
  void agreesWithTheDenseMatrices(double radius) {
    Grid grid = Grids.of(14, 9);
    Points cells = grid.centres();
    int n = grid.size();
    Random random = new Random(1);
    Map<String, double[]> layers = new LinkedHashMap<>();
    IntStream.range(0, 4)
        .forEach(
            k ->
                layers.put(
                    "layer" + k,
                    Stats.tabulate(
                        n,
                        i ->
                            Math.sin(cells.x()[i] / (20 + 9 * k) + k * cells.y()[i] / 50)
                                + 0.4 * k * random.nextGaussian())));
    double[][] standardised = new LayerStack(grid, Crs.WGS84, layers, List.of()).standardised();
    RealMatrix w =
        MatrixUtils.createRealMatrix(
            IntStream.range(0, n)
                .mapToObj(
                    i -> {
                      double[] row =
                          Stats.tabulate(n, j -> i != j && cells.distance(i, j) <= radius ? 1 : 0);
                      return Arrays.stream(row)
                          .map(weight -> weight / Arrays.stream(row).sum())
                          .toArray();
                    })
                .toArray(double[][]::new));
    RealMatrix transposed = MatrixUtils.createRealMatrix(standardised);
    EigenDecomposition expected =
        new EigenDecomposition(
            transposed
                .multiply(w.add(w.transpose()))
                .multiply(transposed.transpose())
                .scalarMultiply(0.5 / n));

    MultispatiPca pca = new MultispatiPca(standardised, grid, radius);
    for (int k = 0; k < 4; k++) {
      MultispatiPca.Component component = pca.spatialComponents().get(k);
      assertThat(component.eigenvalue())
          .isCloseTo(expected.getRealEigenvalue(k), within(1e-10))
          .isCloseTo(component.variance() * component.moran(), within(1e-10));
      assertThat(Math.abs(Stats.dot(component.loadings(), expected.getEigenvector(k).toArray())))
          .isCloseTo(1, within(1e-9));
      assertThat(Stats.max(component.loadings())).isGreaterThan(-Stats.min(component.loadings()));
    }
    assertThat(
            pca.ordinaryComponents().stream()
                .mapToDouble(MultispatiPca.Component::eigenvalue)
                .sum())
        .isCloseTo(4, within(1e-10));
  }
}
