package org.windrow.trial.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;

/**
 * Deals an input's rates to the plots. Each block of neighbouring plots gets every rate once, in a
 * random order. Plots of a block then trade rates until no jump along a pass is too large, and
 * until the rates follow neither the ground nor the other input. Trades keep the rates balanced.
 */
final class Randomisation {
  private static final int TRIES_FOR_A_PLOT = 600;
  private static final int LEAST_TRIES = 200_000;

  /** By then every trade within a block has probably been tried. */
  private static final int IN_VAIN_FOR_A_PLOT = 15;

  /** How often a trade that adds a jump is still made, so that the search does not stick. */
  private static final double CHANCE_OF_A_SETBACK = 0.01;

  /**
   * Closer than this to no correlation gains nothing, and would leave fewer designs to draw from.
   */
  private static final double ENOUGH_CORRELATION = 0.01;

  private final TrialRates input;
  private final int[][] neighbours;
  private final SplittableRandom random;
  private final int[] levels;
  private final double[] standardised;
  private final int tries;

  /** Trades stay within so many plots. */
  private int block;

  Randomisation(TrialRates input, int[][] neighboursInPass, long seed) {
    this.input = input;
    neighbours = neighboursInPass;
    random = new SplittableRandom(seed);
    block = input.rates().length;
    levels = new int[neighbours.length];
    tries = Math.max(LEAST_TRIES, TRIES_FOR_A_PLOT * levels.length);
    for (int first = 0; first < levels.length; first += block) {
      System.arraycopy(
          Stats.shuffled(block, random.nextLong()),
          0,
          levels,
          first,
          Math.min(block, levels.length - first));
    }
    double[] dealt = rates();
    double sd = Stats.sd(dealt) * Math.sqrt(1 - 1.0 / dealt.length);
    standardised =
        Arrays.stream(input.rates()).map(rate -> (rate - Stats.mean(dealt)) / sd).toArray();
  }

  double[] rates() {
    return Stats.select(input.rates(), levels);
  }

  boolean isInBlocks() {
    return block == input.rates().length;
  }

  /** False if no way was found. Where blocks allow none, any two plots may trade. */
  boolean removeJumps() {
    if (tradeJumpsAway()) {
      return true;
    }
    block = levels.length;
    return tradeJumpsAway();
  }

  private boolean tradeJumpsAway() {
    int[] jumping = new int[0];
    for (int tried = 0; tried < tries; tried++) {
      if (tried % (1 + levels.length / 4) == 0) {
        Cancellation.check();
        jumping = Stats.where(levels.length, plot -> jumps(plot) > 0);
        if (jumping.length == 0) {
          return true;
        }
      }
      int a = jumping[random.nextInt(jumping.length)];
      int b = partner(a);
      int added = trade(a, b);
      if (added > 0 && random.nextDouble() > Math.pow(CHANCE_OF_A_SETBACK, added)) {
        trade(a, b);
      }
    }
    return false;
  }

  /** Takes standardised values of each plot, and the other input if it has been dealt. */
  void balance(List<double[]> covariates, @Nullable Randomisation other) {
    List<double[]> all = new ArrayList<>(covariates);
    int[] others = other == null ? new int[levels.length] : other.levels;
    int[][] pairs = new int[other == null ? 1 : other.standardised.length][standardised.length];
    IntStream.range(0, levels.length).forEach(plot -> pairs[others[plot]][levels[plot]]++);
    if (other != null) {
      // The other input counts for as much as all the ground together.
      all.add(Arrays.stream(others).mapToDouble(level -> 2 * other.standardised[level]).toArray());
    }
    double[] own = Stats.select(standardised, levels);
    double[] sums = all.stream().mapToDouble(values -> Stats.dot(values, own)).toArray();
    int patience = IN_VAIN_FOR_A_PLOT * levels.length;
    int inVain = isBalanced(sums, pairs) ? patience : 0;
    for (int tried = 0; tried < tries && inVain++ < patience; tried++) {
      int a = random.nextInt(levels.length);
      int b = partner(a);
      double step = standardised[levels[b]] - standardised[levels[a]];
      double[] after =
          Stats.tabulate(sums.length, k -> sums[k] + step * (all.get(k)[a] - all.get(k)[b]));
      // The change in the sum of the squared counts of each pair of rates.
      int uneven =
          others[a] == others[b]
              ? 0
              : 4
                  + 2
                      * (pairs[others[a]][levels[b]]
                          + pairs[others[b]][levels[a]]
                          - pairs[others[a]][levels[a]]
                          - pairs[others[b]][levels[b]]);
      if (step == 0 || Stats.dot(after, after) - Stats.dot(sums, sums) + 4 * uneven >= 0) {
        continue;
      }
      if (trade(a, b) > 0) {
        trade(a, b);
        continue;
      }
      System.arraycopy(after, 0, sums, 0, sums.length);
      pairs[others[a]][levels[a]]++;
      pairs[others[b]][levels[b]]++;
      pairs[others[a]][levels[b]]--;
      pairs[others[b]][levels[a]]--;
      inVain = isBalanced(sums, pairs) ? patience : 0;
    }
  }

  private boolean isBalanced(double[] sums, int[][] pairs) {
    if (Arrays.stream(sums).anyMatch(sum -> Math.abs(sum) > ENOUGH_CORRELATION * levels.length)) {
      return false;
    }
    IntSummaryStatistics counts =
        Arrays.stream(pairs).flatMapToInt(Arrays::stream).summaryStatistics();
    return counts.getMax() - counts.getMin() <= Math.max(2, counts.getAverage() / 5);
  }

  private int partner(int plot) {
    int first = plot / block * block;
    return first + random.nextInt(Math.min(block, levels.length - first));
  }

  /** Returns how many jumps it adds. */
  private int trade(int a, int b) {
    int before = jumps(a) + jumps(b);
    int level = levels[a];
    levels[a] = levels[b];
    levels[b] = level;
    return jumps(a) + jumps(b) - before;
  }

  private int jumps(int plot) {
    int jumps = 0;
    for (int next : neighbours[plot]) {
      jumps +=
          (next < 0 && !input.limitsBorder())
                  || input.allows(
                      input.rates()[levels[plot]],
                      next < 0 ? input.usual() : input.rates()[levels[next]])
              ? 0
              : 1;
    }
    return jumps;
  }
}
