package org.windrow.spatial.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.function.DoublePredicate;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.windrow.spatial.Stats;

class AppliedPassesTest {
  private static final double WIDTH = 24;
  private static final double TURN = 0.4;

  private static Points turned(int size, IntToDoubleFunction across, IntToDoubleFunction along) {
    return Points.tabulate(
        size,
        i -> across.applyAsDouble(i) * Math.cos(TURN) - along.applyAsDouble(i) * Math.sin(TURN),
        i -> across.applyAsDouble(i) * Math.sin(TURN) + along.applyAsDouble(i) * Math.cos(TURN));
  }

  /** Each pass is 300 m long, and lies up to a metre off its line. */
  private static TreatmentMap log(double stated, int... passes) {
    double[] off = new Random(1).doubles(passes.length, -1, 1).toArray();
    int size = 100 * passes.length;
    return TreatmentMap.ofLog(
        turned(size, i -> WIDTH * (passes[i / 100] + 0.5) + off[i / 100], i -> 3 * (i % 100)),
        Collections.nCopies(size, "140"),
        Stats.tabulate(size, i -> stated));
  }

  private static void assertCovers(TreatmentMap map, int... passes) {
    Random random = new Random(2);
    double[] across = random.doubles(3000, -48, 300).toArray();
    double[] along = random.doubles(3000, -30, 330).toArray();
    int[] found = map.find(turned(3000, i -> across[i], i -> along[i]));
    DoublePredicate sprayed =
        at -> Arrays.stream(passes).anyMatch(pass -> pass == Math.floor(at / WIDTH));
    for (int i = 0; i < found.length; i++) {
      if (sprayed.test(across[i] - 2) == sprayed.test(across[i] + 2)
          && Math.abs(Math.abs(along[i] - 148.5) - 150) > 2) {
        assertThat(found[i] >= 0)
            .as("%s, %s", across[i], along[i])
            .isEqualTo(sprayed.test(across[i]) && along[i] > 0 && along[i] < 300);
      }
    }
    assertThat(map.isWidthInDoubt()).isFalse();
  }

  @Test
  void aStatedWidthGivesTheGroundOfAnyPasses() {
    for (int[] passes : new int[][] {{3}, {1, 3}, {0, 2, 4, 6, 8}, {0, 1, 2, 3}, {0, 1, 3, 6, 7}}) {
      assertCovers(log(WIDTH, passes), passes);
    }
  }

  @Test
  void passesThatAdjoinShowTheWidthAndEvenOnesDoNot() {
    assertCovers(log(Double.NaN, 0, 2, 3, 5, 7, 8, 10), 0, 2, 3, 5, 7, 8, 10);
    assertThat(log(Double.NaN, 0, 2, 4, 6).isWidthInDoubt()).isTrue();
    assertThat(log(Double.NaN, 3).isWidthInDoubt()).isTrue();
  }
}
