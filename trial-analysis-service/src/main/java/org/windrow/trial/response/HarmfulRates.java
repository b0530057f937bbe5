package org.windrow.trial.response;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.windrow.model.result.EffectsSummary.LevelGains;
import org.windrow.spatial.Stats;

/**
 * Finds rates that killed or damaged the crop, whose fall no curve can follow. Sizes are shares of
 * the yield at the sound rate below, so that a very precise trial's slight misfit does not count.
 */
final class HarmfulRates {
  private static final double LEAST_FALL = 0.05;
  private static final double LEAST_MISFIT = 0.02;
  private static final double CLEAR = 0.01;

  /** A parabola passes through any three rates, but invents a peak to make a step this deep. */
  private static final double RUIN = 0.25;

  /** So many sound rates give a curve and its error without any replicate. */
  private static final int ENOUGH_UNREPLICATED = 4;

  private record Fall(int input, double sound, double rate, double yield, boolean ruinous) {}

  private final LevelGains terms;
  private final double residual;
  private final double freedom;
  private final List<Fall> falls = new ArrayList<>();

  HarmfulRates(LevelGains terms, double residual, double freedom) {
    this.terms = terms;
    this.residual = residual;
    this.freedom = freedom;
  }

  /**
   * Notes each rate that clearly yields less than the sound one below it.
   *
   * @param termOf each level's place among the terms; negative for one that they are measured from
   * @param leastSound how many of the lowest rates are taken to be sound
   */
  HarmfulRates search(int input, InputLevels levels, IntUnaryOperator termOf, int leastSound) {
    Double base = levels.controlYield();
    if (base == null) {
      return this;
    }
    double[] doses = levels.doses();
    int[] order = Stats.order(doses);
    int sound = order[leastSound - 1];
    for (int k = leastSound; k < order.length; k++) {
      int from = termOf.applyAsInt(sound);
      int to = termOf.applyAsInt(order[k]);
      double yield = base + gain(from);
      double fall = gain(from) - gain(to);
      boolean ruinous = gain(termOf.applyAsInt(order[k - 1])) - gain(to) > RUIN * yield;
      if (yield > 0
          && doses[order[k]] > doses[sound]
          && fall > LEAST_FALL * yield
          && (freedom < 1
              ? k >= ENOUGH_UNREPLICATED && fall > RUIN * yield
              : p(fall, from, to) < (fall > RUIN * yield ? Response.LEVEL : CLEAR))) {
        falls.add(new Fall(input, doses[sound], doses[order[k]], yield, ruinous));
      } else {
        sound = order[k];
      }
    }
    return this;
  }

  private double gain(int term) {
    return term < 0 ? 0 : terms.gains().get(term);
  }

  private double covariance(int a, int b) {
    return a < 0 || b < 0 ? 0 : terms.covariance().get(a).get(b);
  }

  private double p(double fall, int from, int to) {
    double variance = covariance(from, from) + covariance(to, to) - 2 * covariance(from, to);
    return Gains.p(fall * fall / variance, 1, residual, freedom);
  }

  /** The response with those rates set apart, unless the curves can follow them. */
  <R extends Response> R choose(List<InputLevels> inputs, Function<List<InputLevels>, R> fit) {
    R smooth = fit.apply(inputs);
    if (falls.isEmpty()) {
      return smooth;
    }
    R apart =
        fit.apply(
            IntStream.range(0, inputs.size())
                .mapToObj(
                    k ->
                        inputs
                            .get(k)
                            .harmedBy(
                                falls.stream()
                                    .filter(fall -> fall.input == k)
                                    .map(Fall::rate)
                                    .toList()))
                .toList());
    return falls.stream().anyMatch(Fall::ruinous) || misfits(smooth, apart) ? apart : smooth;
  }

  private boolean misfits(Response smooth, Response apart) {
    int freed = (int) Math.max(1, Math.round(smooth.freedom() - apart.freedom()));
    return Gains.p(smooth.rss() - apart.rss(), freed, apart.rss(), apart.freedom()) < CLEAR
        && falls.stream()
            .anyMatch(
                fall ->
                    Math.abs(
                            smooth.gain(fall.input, fall.sound, fall.rate).estimate()
                                - apart.gain(fall.input, fall.sound, fall.rate).estimate())
                        > LEAST_MISFIT * fall.yield);
  }
}
