package org.windrow.messaging.consume;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/** Deals partition numbers evenly among replicas, and moves as few as that allows. */
final class Shares {
  /**
   * What a replica brings to the deal.
   *
   * @param current the numbers whose records it gets now
   * @param home those that its cache has served
   */
  record Claim(Set<Integer> current, Set<Integer> home) {}

  private final int least;
  private final List<Set<Integer>> shares = new ArrayList<>();
  private final Set<Integer> free = new TreeSet<>();

  /** How many more replicas may have one above the least. */
  private int larger;

  private Shares(int partitions, int replicas) {
    least = partitions / replicas;
    larger = partitions % replicas;
    IntStream.range(0, partitions).forEach(free::add);
    IntStream.range(0, replicas).forEach(replica -> shares.add(new TreeSet<>()));
  }

  /** A share for each claim, in their order. */
  static List<Set<Integer>> deal(int partitions, List<Claim> claims) {
    Shares deal = new Shares(partitions, claims.size());
    // A replica that is back from a restart thus takes its own from those that stood in for it.
    List<BiPredicate<Claim, Integer>> strongestFirst =
        List.of(
            (claim, number) -> claim.current().contains(number) && claim.home().contains(number),
            (claim, number) -> claim.home().contains(number),
            (claim, number) -> claim.current().contains(number));
    for (BiPredicate<Claim, Integer> wants : strongestFirst) {
      for (int replica = 0; replica < claims.size(); replica++) {
        for (int number : List.copyOf(deal.free)) {
          if (wants.test(claims.get(replica), number)) {
            deal.offer(deal.shares.get(replica), number);
          }
        }
      }
    }
    for (int number : List.copyOf(deal.free)) {
      deal.offer(Collections.min(deal.shares, Comparator.comparingInt(Set::size)), number);
    }
    return deal.shares;
  }

  private void offer(Set<Integer> share, int number) {
    if (share.size() < least || (share.size() == least && larger > 0)) {
      larger -= share.size() == least ? 1 : 0;
      share.add(number);
      free.remove(number);
    }
  }
}
