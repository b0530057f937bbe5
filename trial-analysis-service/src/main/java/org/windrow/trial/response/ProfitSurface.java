package org.windrow.trial.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;

/** Profit, in yield, on two rates. Each rate is a share of the range that was tried. */
final class ProfitSurface {
  private static final int STEPS = 20;

  private final Payoff payoff;
  private final double[] tilted;
  private final List<SurfaceFit.Term> terms = new ArrayList<>();
  private final List<Double> heights = new ArrayList<>();

  /** Takes the share of each input's tilt to add. */
  ProfitSurface(Payoff payoff, double[] tilted) {
    this.payoff = payoff;
    this.tilted = tilted;
  }

  ProfitSurface add(List<SurfaceFit.Term> more, double[] theirHeights, double weight) {
    terms.addAll(more);
    Arrays.stream(theirHeights).forEach(height -> heights.add(weight * height));
    return this;
  }

  /** The two rates that pay best. Each round makes them ten times as exact. */
  double[] best(int rounds) {
    return best(new double[] {0, 0}, new double[] {1, 1}, rounds);
  }

  private double[] best(double[] lower, double[] upper, int rounds) {
    double[][] rates =
        IntStream.range(0, 2)
            .mapToObj(
                input ->
                    Stats.tabulate(
                        STEPS + 1,
                        k ->
                            k == STEPS
                                ? upper[input]
                                : lower[input] + (upper[input] - lower[input]) * k / STEPS))
            .toArray(double[][]::new);
    int side = STEPS + 1;
    double[] profits = new double[side * side];
    double atLowest = 0;
    for (int t = 0; t < terms.size(); t++) {
      SurfaceFit.Term term = terms.get(t);
      atLowest += heights.get(t) * term.at(new double[2]);
      double[] second = Stats.tabulate(side, k -> term.at(1, rates[1][k]));
      for (int k = 0; k < side; k++) {
        Cholesky.addScaled(
            heights.get(t) * term.at(0, rates[0][k]), second, 0, profits, k * side, side);
      }
    }
    int top = 0;
    for (int k = 0; k < profits.length; k++) {
      profits[k] = payoff.at(profits[k] - atLowest, rates[0][k / side], rates[1][k % side], tilted);
      top = profits[k] > profits[top] ? k : top;
    }
    int[] steps = {top / side, top % side};
    IntFunction<double[]> beside =
        offset ->
            Stats.tabulate(
                2, input -> rates[input][Math.max(0, Math.min(STEPS, steps[input] + offset))]);
    return rounds == 1 ? beside.apply(0) : best(beside.apply(-1), beside.apply(1), rounds - 1);
  }
}
