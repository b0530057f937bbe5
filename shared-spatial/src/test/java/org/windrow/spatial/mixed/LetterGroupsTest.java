package org.windrow.spatial.mixed;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import org.junit.jupiter.api.Test;

class LetterGroupsTest {
  @Test
  void overlappingMeansShareLetters() {
    double[] means = {1, 4, 2, 3, 9};
    assertThat(LetterGroups.of(means, (a, b) -> Math.abs(means[a] - means[b]) > 1.5))
        .containsExactly("d", "b", "cd", "bc", "a");
  }

  @Test
  void twoMeansShareALetterExactlyWhenTheyDoNotDiffer() {
    SplittableRandom random = new SplittableRandom(1);
    for (int run = 0; run < 200; run++) {
      long pairs = random.nextLong();
      BiPredicate<Integer, Integer> differ =
          (a, b) -> ((pairs >> (6 * Math.min(a, b) + Math.max(a, b))) & 1) == 1;
      List<String> letters = LetterGroups.of(random.doubles(6).toArray(), differ);
      for (int a = 0; a < 6; a++) {
        for (int b = 0; b < a; b++) {
          String other = letters.get(b);
          assertThat(letters.get(a).chars().noneMatch(letter -> other.indexOf(letter) >= 0))
              .isEqualTo(differ.test(a, b));
        }
      }
    }
  }
}
