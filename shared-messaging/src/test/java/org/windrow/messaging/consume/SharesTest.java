package org.windrow.messaging.consume;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SharesTest {
  private static List<Shares.Claim> settled(List<Set<Integer>> shares) {
    return new ArrayList<>(shares.stream().map(share -> new Shares.Claim(share, share)).toList());
  }

  private static void assertEven(List<Set<Integer>> shares, int partitions) {
    assertThat(shares.stream().flatMap(Set::stream))
        .containsExactlyInAnyOrderElementsOf(IntStream.range(0, partitions).boxed().toList());
    assertThat(shares)
        .allMatch(share -> Math.abs(share.size() - (double) partitions / shares.size()) < 1);
  }

  @Test
  void sharesAreEvenAStepMovesOnlyWhatItMustAndARestartNothing() {
    Random random = new Random(1);
    Shares.Claim newcomer = new Shares.Claim(Set.of(), Set.of());
    for (int round = 0; round < 300; round++) {
      int partitions = 1 + random.nextInt(48);
      List<Set<Integer>> shares =
          Shares.deal(partitions, Collections.nCopies(1 + random.nextInt(8), newcomer));
      List<Shares.Claim> more = settled(shares);
      more.add(newcomer);
      List<Set<Integer>> grown = Shares.deal(partitions, more);
      assertEven(grown, partitions);
      for (int i = 0; i < shares.size(); i++) {
        assertThat(shares.get(i).containsAll(grown.get(i))).isTrue();
      }

      int away = random.nextInt(grown.size());
      List<Shares.Claim> claims = settled(grown);
      claims.remove(away);
      List<Set<Integer>> meanwhile = Shares.deal(partitions, claims);
      assertEven(meanwhile, partitions);
      for (int i = 0; i < claims.size(); i++) {
        assertThat(meanwhile.get(i).containsAll(claims.get(i).home())).isTrue();
        claims.set(i, new Shares.Claim(meanwhile.get(i), claims.get(i).home()));
      }
      claims.add(away, new Shares.Claim(Set.of(), grown.get(away)));
      assertThat(Shares.deal(partitions, claims)).isEqualTo(grown);
    }
  }
}
