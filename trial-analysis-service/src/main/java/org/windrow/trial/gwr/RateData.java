package org.windrow.trial.gwr;

import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** Yields against rates. Both are centred, so that weighted moments lose no digits. */
record RateData(
    Points points,
    double[] rates,
    double[] yields,
    double meanRate,
    double meanYield,
    double rateVariance,
    KernelSums sums) {
  static RateData of(Points points, double[] rates, double[] yields) {
    double[] centred = Stats.centred(rates);
    return new RateData(
        points,
        centred,
        Stats.centred(yields),
        Stats.mean(rates),
        Stats.mean(yields),
        Stats.dot(centred, centred) / centred.length,
        new KernelSums(points));
  }

  int size() {
    return rates.length;
  }

  double[] ones() {
    return Stats.tabulate(size(), i -> 1);
  }

  double[] squaredRates() {
    return Stats.tabulate(size(), i -> rates[i] * rates[i]);
  }

  /** The corrected AIC; infinite where the fit has used up the data. */
  double aicc(double rss, double hatTrace) {
    double n = size();
    return n - 2 - hatTrace > 0 && rss > 0
        ? n * Math.log(rss / n)
            + n * Math.log(2 * Math.PI)
            + n * (n + hatTrace) / (n - 2 - hatTrace)
        : Double.POSITIVE_INFINITY;
  }
}
