package org.windrow.trial.gwr;

import org.windrow.spatial.Stats;

/** How well a model fits the points. {@code hatTrace} is its effective number of parameters. */
record GwrFit(double rss, double hatTrace, double aicc) {
  static GwrFit of(RateData data, double[] residuals, double hatTrace) {
    double rss = Stats.dot(residuals, residuals);
    return new GwrFit(rss, hatTrace, data.aicc(rss, hatTrace));
  }
}
