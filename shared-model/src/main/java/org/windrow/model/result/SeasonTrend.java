package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.fact.Fact;

/**
 * The field's mean in each season, under a mixed model with a site effect and spatial errors.
 *
 * @param f the Wald test that all seasons have the same mean
 * @param slope of a line through the means, for each {@code slopePer}: year or season
 * @param selected the one of {@code models} that the means come from
 * @param covariance of the errors within a season
 * @param siteSize the side of the squares whose means are the sites
 */
public record SeasonTrend(
    Fact verdict,
    String unit,
    Map<String, Mean> seasons,
    double f,
    double p,
    Effect slope,
    String slopePer,
    String selected,
    List<LikelihoodSummary> models,
    double siteVariance,
    VariogramSummary covariance,
    int sites,
    double siteSize,
    List<Fact> warnings) {
  /** Seasons that share one of their {@code letters} were not shown to differ. */
  public record Mean(double mean, double se, String letters, double plainMean) {}
}
