package org.windrow.trial.response;

import java.util.function.DoubleConsumer;
import org.windrow.spatial.Stats;

/**
 * What a gain in yield at some rates is worth after costs, in tonnes at the grain's own price. Each
 * rate is a share of the range that was tried; a sole input's second rate is 0.
 *
 * @param costs of the whole range of each input
 * @param base the yield at the lowest rates
 * @param prices of a tonne over the grain's own, at even steps of each rate, row by row; none if
 *     the rates do not change it
 * @param tilts for each input at even steps of its rate, the 95% error that the traits add to the
 *     payoff's slope, summed from the lowest rate
 */
record Payoff(double[] costs, double base, double[] prices, double[][] tilts) {
  static final double[] UNTILTED = new double[2];

  /** In which the errors of a curve's height and of the traits can share what the data allow. */
  private static final int DIRECTIONS = 16;

  static Payoff atOnePrice(double[] costs) {
    return new Payoff(costs, 0, new double[0], new double[0][]);
  }

  /** Of each rate, for {@code prices}. */
  static int steps(int inputs) {
    return inputs == 1 ? 400 : 40;
  }

  boolean hasOnePrice() {
    return prices.length == 0;
  }

  /** Takes the gain over the lowest rates, and the share of each input's tilt to add. */
  double at(double gain, double first, double second, double[] tilted) {
    double cost = costs[0] * first + (costs.length > 1 ? costs[1] * second : 0);
    if (hasOnePrice()) {
      return gain - cost;
    }
    for (int input = 0; input < tilts.length; input++) {
      cost -=
          tilted[input]
              * along(tilts[input], 0, tilts[input].length - 1, input == 0 ? first : second);
    }
    return (base + gain) * price(first, second) - cost;
  }

  private double price(double first, double second) {
    int steps = steps(costs.length);
    if (costs.length == 1) {
      return along(prices, 0, steps, first);
    }
    int row = Math.min(steps - 1, (int) (first * steps));
    double low = along(prices, row * (steps + 1), steps, second);
    return low
        + (first * steps - row) * (along(prices, (row + 1) * (steps + 1), steps, second) - low);
  }

  private static double along(double[] values, int start, int steps, double rate) {
    int step = Math.min(steps - 1, (int) (rate * steps));
    double low = values[start + step];
    return low + (rate * steps - step) * (values[start + step + 1] - low);
  }

  /** The rate of a sole input that pays best on a curve. */
  double best(Curve curve, double height) {
    return hasOnePrice() ? curve.best(height, costs[0]) : best(shape(curve), height, 0);
  }

  /**
   * Gives the best rates at the limits of a curve's height and of the traits' error together.
   *
   * @param reach how far the height alone may go
   * @param tilt how much of its tilt the payoff alone may take
   */
  void extremes(Curve curve, double height, double reach, double tilt, DoubleConsumer rates) {
    if (hasOnePrice()) {
      for (int side = -1; side <= 1; side++) {
        rates.accept(best(curve, height + side * reach));
      }
      return;
    }
    double[] shape = shape(curve);
    for (int k = 0; k < DIRECTIONS; k++) {
      double angle = 2 * Math.PI * k / DIRECTIONS;
      rates.accept(best(shape, height + reach * Math.cos(angle), tilt * Math.sin(angle)));
    }
  }

  private double[] shape(Curve curve) {
    return Stats.tabulate(prices.length, step -> curve.at(step / (prices.length - 1.0)));
  }

  private double best(double[] shape, double height, double tilt) {
    double[] tilted = {tilt};
    double best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int step = 0; step < shape.length; step++) {
      double rate = step / (shape.length - 1.0);
      double paid = at(height * shape[step], rate, 0, tilted);
      if (paid > most) {
        most = paid;
        best = rate;
      }
    }
    return best;
  }
}
