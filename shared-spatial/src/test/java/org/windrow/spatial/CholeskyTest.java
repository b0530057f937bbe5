package org.windrow.spatial;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CholeskyTest {
  private static List<double[]> columns(int size, int length) {
    Random random = new Random(size);
    return IntStream.range(0, size)
        .mapToObj(column -> random.doubles(length, -1, 1).toArray())
        .collect(Collectors.toCollection(ArrayList::new));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 17, 64, 97, 131, 550})
  void theFactorTimesItsTransposeIsTheCrossProducts(int size) {
    List<double[]> columns = columns(size, 2 * size + 1);
    double[] factor = RowProducts.gram(columns);
    assertThat(Cholesky.factor(factor, size)).isEqualTo(size);
    for (int a = 0; a < size; a += 1 + a / 20) {
      for (int b = 0; b < size; b++) {
        double expected = 0;
        double product = 0;
        for (int k = 0; k < 2 * size + 1; k++) {
          expected += columns.get(a)[k] * columns.get(b)[k];
          product += k < size ? factor[a * size + k] * factor[b * size + k] : 0;
        }
        assertThat(product).isCloseTo(expected, within(1e-10));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 64, 100})
  void stopsAtTheFirstRowThatRepeatsAnother(int row) {
    List<double[]> columns = columns(130, 300);
    columns.set(row, columns.get(2));
    assertThat(Cholesky.factor(RowProducts.gram(columns), 130)).isEqualTo(row);
  }
}
