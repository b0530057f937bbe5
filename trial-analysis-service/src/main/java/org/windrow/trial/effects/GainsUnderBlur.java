package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.model.result.EffectsSummary;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * The gains of each level but the first, over the first, under some blurs.
 *
 * @param weight the probability of those blurs
 * @param covariance row by row
 */
record GainsUnderBlur(double weight, double[] gains, double[] covariance) {
  /** All of them as one, whose covariance holds their differences too. */
  static GainsUnderBlur pooled(List<GainsUnderBlur> estimates) {
    double total = estimates.stream().mapToDouble(GainsUnderBlur::weight).sum();
    double[] shares =
        estimates.stream().mapToDouble(estimate -> estimate.weight() / total).toArray();
    double[] means =
        Stats.combine(
            estimates.stream().map(GainsUnderBlur::gains).toArray(double[][]::new), shares);
    double[][] about = estimates.stream().map(one -> one.about(means)).toArray(double[][]::new);
    return new GainsUnderBlur(total, means, Stats.combine(about, shares));
  }

  private double[] about(double[] means) {
    double[] apart = FixedEffects.less(gains, means);
    int size = means.length;
    return Stats.tabulate(size * size, k -> covariance[k] + apart[k / size] * apart[k % size]);
  }

  GainsUnderBlur scaled(double newWeight, double variance) {
    return new GainsUnderBlur(
        newWeight, gains, Arrays.stream(covariance).map(entry -> variance * entry).toArray());
  }

  /** For errors whose variance differs from gain to gain. */
  GainsUnderBlur scaled(double[] variances) {
    return new GainsUnderBlur(
        weight,
        gains,
        Stats.tabulate(
            covariance.length,
            k ->
                covariance[k]
                    * Math.sqrt(variances[k / gains.length] * variances[k % gains.length])));
  }

  /** Just as they are, with no entry for a first level. */
  EffectsSummary.LevelGains terms() {
    return new EffectsSummary.LevelGains(
        1, Stats.boxed(gains), rows(gains.length, (a, b) -> covariance[a * gains.length + b]));
  }

  /** With a further error of this share in the size of all gains together. */
  GainsUnderBlur doubted(double share) {
    return new GainsUnderBlur(
        weight,
        gains,
        Stats.tabulate(
            covariance.length,
            k ->
                covariance[k] + share * share * gains[k / gains.length] * gains[k % gains.length]));
  }

  /** Under a prior by which any two levels differ with this SD. */
  GainsUnderBlur within(double sd) {
    int size = gains.length;
    double[] factor =
        Stats.tabulate(
            size * size, k -> covariance[k] + sd * sd * (k / size == k % size ? 1 : 0.5));
    Cholesky.factor(factor, size);
    double[] white = gains.clone();
    Cholesky.forward(factor, size, white, size);
    double[][] rows = new double[size][];
    for (int row = 0; row < size; row++) {
      rows[row] = Arrays.copyOfRange(covariance, row * size, (row + 1) * size);
      Cholesky.forward(factor, size, rows[row], size);
    }
    return new GainsUnderBlur(
        weight,
        Stats.tabulate(size, k -> gains[k] - Stats.dot(rows[k], white)),
        Stats.tabulate(
            size * size, k -> covariance[k] - Stats.dot(rows[k / size], rows[k % size])));
  }

  /** Wald's statistic of so many gains from the first, that all of them are 0. */
  double chiSquare(int first, int count) {
    double[] factor =
        Stats.tabulate(
            count * count, k -> covariance[(first + k / count) * gains.length + first + k % count]);
    double[] white = Arrays.copyOfRange(gains, first, first + count);
    Cholesky.factor(factor, count);
    Cholesky.forward(factor, count, white, count);
    return Stats.dot(white, white);
  }

  /** From the level that gains least to that which gains most, the first included. */
  double span() {
    return Math.max(0, Stats.max(gains)) - Math.min(0, Stats.min(gains));
  }

  /** The sum of the gains' variances, which rises with the blur. */
  double spread() {
    return IntStream.range(0, gains.length)
        .mapToDouble(k -> covariance[k * (gains.length + 1)])
        .sum();
  }

  /** Over another level, after each level's gain has been raised by so much. */
  EffectsSummary.LevelGains over(int control, double[] raised) {
    int size = gains.length + 1;
    IntToDoubleFunction gain = k -> raised[k] + (k == 0 ? 0 : gains[k - 1]);
    BiFunction<Integer, Integer, Double> entry =
        (a, b) -> a == 0 || b == 0 ? 0 : covariance[(a - 1) * (size - 1) + b - 1];
    return new EffectsSummary.LevelGains(
        weight,
        Stats.boxed(Stats.tabulate(size, k -> gain.applyAsDouble(k) - gain.applyAsDouble(control))),
        rows(
            size,
            (a, b) ->
                (entry.apply(a, b) - entry.apply(a, control))
                    - (entry.apply(control, b) - entry.apply(control, control))));
  }

  private static List<List<Double>> rows(int size, BiFunction<Integer, Integer, Double> entry) {
    return IntStream.range(0, size)
        .mapToObj(a -> Stats.boxed(Stats.tabulate(size, b -> entry.apply(a, b))))
        .toList();
  }
}
