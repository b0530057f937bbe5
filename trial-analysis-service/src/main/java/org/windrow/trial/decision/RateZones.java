package org.windrow.trial.decision;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.MajorityFilter;
import org.windrow.spatial.geometry.PatchMerger;

/**
 * A map of rates that a spreader can follow: a few rates, in patches that are neither narrow nor
 * small.
 *
 * @param leastHectares of a patch
 */
record RateZones(int mostRates, double leastHectares) {
  private static final int USUAL_RATES = 4;
  private static final double USUAL_HECTARES = 0.25;
  private static final double LEAST_SHARE_OF_A_SMALL_FIELD = 0.05;
  private static final double SPREADER_METRES = 24;
  private static final int MOST_WINDOW_CELLS = 15;
  private static final int SAMPLED_CELLS = 2000;

  /** A further rate must add this share of what the others have gained over one. */
  private static final double LEAST_SHARE_ADDED = 0.05;

  static RateZones of(
      @Nullable Integer mostRates, @Nullable Double leastHectares, double hectares) {
    return new RateZones(
        requireNonNullElse(mostRates, USUAL_RATES),
        requireNonNullElse(
            leastHectares, Math.min(USUAL_HECTARES, LEAST_SHARE_OF_A_SMALL_FIELD * hectares)));
  }

  /** Each cell's option, from among some. */
  int[] draw(LocalProfits profits, int[] options, Grid grid) {
    int[] few = choose(profits, options, Stats.sample(grid.size(), SAMPLED_CELLS));
    int[] best = IntStream.range(0, grid.size()).map(cell -> profits.best(few, cell)).toArray();
    int window = Math.min(MOST_WINDOW_CELLS, 2 * (int) (SPREADER_METRES / grid.cellSize()) + 1);
    return PatchMerger.apply(
        grid,
        MajorityFilter.apply(grid, best, leastHectares > 0 ? window : 1),
        leastHectares / grid.cellHectares());
  }

  private int[] choose(LocalProfits profits, int[] options, int[] cells) {
    ToDoubleFunction<int[]> worth =
        few ->
            Arrays.stream(cells)
                .mapToDouble(cell -> profits.at(profits.best(few, cell), cell))
                .sum();
    int[] chosen = improved(new int[] {options[0]}, options, worth);
    double ofOne = worth.applyAsDouble(chosen);
    while (chosen.length < mostRates) {
      int[] more =
          improved(
              IntStream.concat(IntStream.of(chosen[0]), Arrays.stream(chosen)).toArray(),
              options,
              worth);
      double before = worth.applyAsDouble(chosen);
      if (worth.applyAsDouble(more) - before <= LEAST_SHARE_ADDED * (before - ofOne)) {
        break;
      }
      chosen = more;
    }
    return chosen;
  }

  /** Swaps each member for the best other option, until none helps. */
  private static int[] improved(int[] start, int[] options, ToDoubleFunction<int[]> worth) {
    int[] best = start;
    double most = worth.applyAsDouble(best);
    for (double before = Double.NEGATIVE_INFINITY; most > before; ) {
      before = most;
      for (int member = 0; member < start.length; member++) {
        for (int option : options) {
          int[] other = best.clone();
          other[member] = option;
          double its = worth.applyAsDouble(other);
          best = its > most ? other : best;
          most = Math.max(most, its);
        }
      }
    }
    return best;
  }
}
