package org.windrow.spatial.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KdTreeTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 16, 17, 33, 129, 511, 2000})
  void agreesWithBruteForceAmongTiesAndRepeats(int size) {
    Random random = new Random(size);
    Points points =
        new Points(
            random.ints(size, 0, 25).asDoubleStream().toArray(),
            random.ints(size, 0, 25).asDoubleStream().toArray());
    KdTree tree = new KdTree(points);
    KdTree.Nearest nearest = tree.nearest(9);
    for (int query = 0; query < 50; query++) {
      int x = random.nextInt(25);
      int y = random.nextInt(25);
      int limit = random.nextInt(size + 1);
      ToDoubleFunction<Integer> squared =
          i -> Math.pow(points.x()[i] - x, 2) + Math.pow(points.y()[i] - y, 2);
      assertThat(
              IntStream.range(0, nearest.findBefore(x, y, limit)).mapToObj(nearest::index).toList())
          .isEqualTo(
              IntStream.range(0, limit)
                  .boxed()
                  .sorted(Comparator.comparingDouble(squared))
                  .limit(9)
                  .toList());
      List<Integer> found = new ArrayList<>();
      tree.within(x, y, 5, (i, distance) -> found.add(i));
      KdTree.Around around = new KdTree.Around();
      tree.gather(x, y, 5, around);
      assertThat(IntStream.range(0, around.size()).mapToObj(around::index).toList())
          .isEqualTo(found);
      assertThat(found)
          .containsExactlyInAnyOrderElementsOf(
              IntStream.range(0, size)
                  .boxed()
                  .filter(i -> squared.applyAsDouble(i) <= 25)
                  .collect(Collectors.toSet()));
    }
  }

  @Test
  void clustersHoldEveryPointOnceWithAllItsNeighbours() {
    for (int size : new int[] {0, 1, 16, 17, 33, 65, 1000}) {
      Random random = new Random(size);
      Points points =
          new Points(
              random.doubles(size, 0, 100).toArray(), random.doubles(size, 0, 100).toArray());
      long[] counts = new long[size];
      new KdTree(points)
          .clusters(
              12,
              (own, around) ->
                  IntStream.range(0, own)
                      .forEach(
                          k ->
                              counts[around.index(k)] +=
                                  IntStream.range(0, around.size())
                                      .filter(other -> around.squaredDistance(k, other) <= 144)
                                      .count()));
      assertThat(counts)
          .isEqualTo(
              IntStream.range(0, size)
                  .mapToLong(
                      i ->
                          IntStream.range(0, size).filter(j -> points.distance(i, j) <= 12).count())
                  .toArray());
    }
  }
}
