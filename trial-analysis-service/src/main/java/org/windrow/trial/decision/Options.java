package org.windrow.trial.decision;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.result.Effect;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Profits;
import org.windrow.trial.response.Response;

/**
 * What could be applied of one input while any other is held, and what each would earn: the
 * treatments tried, or round rates within those tried and the usual one.
 */
final class Options {
  private static final int MOST_STEPS = 40;

  private final Profits profits;
  private final int input;
  private final double[] held;
  private final InputLevels levels;
  private final double[] doses;
  private final List<Effect> overBaseline;

  Options(Response response, Profits profits, int input, @Nullable Double usual, double[] held) {

    this.profits = profits;
    this.input = input;
    this.held = held;
    levels = response.inputs().get(input);
    double baseline = levels.baseline();
    DoubleStream given =
        DoubleStream.of(
            levels.lowest(),
            levels.highestSound(),
            levels.highest(),
            baseline,
            requireNonNullElse(usual, baseline));
    doses =
        !levels.numeric()
            ? levels.doses()
            : DoubleStream.concat(round(levels.lowest(), levels.highest()), given)
                .sorted()
                .distinct()
                .toArray();
    overBaseline =
        IntStream.range(0, size()).mapToObj(option -> profit(option, baseline())).toList();
  }

  /** The multiples of 1, 2 or 5 times a power of ten between two rates. */
  private static DoubleStream round(double lowest, double highest) {
    // No spreader holds a rate to a fiftieth, however narrow the range.
    double least =
        Math.max(
            (highest - lowest) / MOST_STEPS,
            Math.min(Math.abs(highest) / 50, (highest - lowest) / 10));
    double power = Math.pow(10, Math.floor(Math.log10(least)));
    double step =
        power
            * DoubleStream.of(1, 2, 5, 10)
                .filter(factor -> factor * power >= least)
                .findFirst()
                .orElse(10);
    return LongStream.rangeClosed(
            (long) Math.ceil(lowest / step), (long) Math.floor(highest / step))
        .mapToDouble(k -> Decimals.significant(k * step, 4))
        .filter(rate -> rate > lowest && rate < highest);
  }

  InputLevels levels() {
    return levels;
  }

  int size() {
    return doses.length;
  }

  double dose(int option) {
    return doses[option];
  }

  String name(int option) {
    return levels.name(doses[option]);
  }

  /** The control, or the rate from which gains are measured. */
  int baseline() {
    return at(levels.baseline());
  }

  /** The option nearest to a dose. */
  int at(double dose) {
    return Stats.order(Stats.tabulate(size(), option -> Math.abs(doses[option] - dose)))[0];
  }

  /** All but a usual rate beyond those tried. */
  int[] tried() {
    return Stats.where(size(), option -> levels.spans(doses[option]));
  }

  /** Of those, the ones that may be advised. */
  int[] sound() {
    return Arrays.stream(tried()).filter(option -> !levels.harms(doses[option])).toArray();
  }

  /** Of the sound ones. */
  int best() {
    return Arrays.stream(sound())
        .reduce((a, b) -> profit(b).estimate() > profit(a).estimate() ? b : a)
        .orElseThrow();
  }

  /**
   * The best of those that clearly pay, or else the baseline. One that is expected to pay, and
   * clearly would at the same yield, counts too.
   */
  int bestOnMargin() {
    return Arrays.stream(sound())
        .filter(
            option ->
                profit(option).lower() > 0
                    || profits.atEqualYield(withHeld(baseline()), withHeld(option)).lower() > 0)
        .reduce(baseline(), (a, b) -> profit(b).estimate() > profit(a).estimate() ? b : a);
  }

  /** What a tonne brings that is grown under it. */
  double perTonne(int option) {
    return profits.perTonne(withHeld(option));
  }

  private double[] withHeld(int option) {
    return Response.with(held, input, doses[option]);
  }

  /** Of each option on its share of the ground, over one on all of it. */
  Effect profit(double[] shares, int over) {
    int[] used = Stats.where(size(), option -> shares[option] > 0);
    return profits.between(
        withHeld(over),
        Arrays.stream(used).mapToObj(this::withHeld).toList(),
        Stats.select(shares, used));
  }

  /** Over the baseline. */
  Effect profit(int option) {
    return overBaseline.get(option);
  }

  Effect profit(int option, int over) {
    return profits.between(withHeld(over), withHeld(option));
  }
}
