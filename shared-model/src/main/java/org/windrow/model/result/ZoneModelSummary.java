package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.windrow.fact.Fact;
import org.windrow.model.field.ZoneModelSettings;

/**
 * Treatment by zone, on plot means.
 *
 * @param models each covariance that could be fitted, by its name
 * @param tests of treatment, zone and interaction, under the {@code selected} model
 */
public record ZoneModelSummary(
    String unit,
    int points,
    int plots,
    int blocks,
    ZoneModelSettings.Criterion criterion,
    Map<String, LikelihoodSummary> models,
    String selected,
    Map<String, Test> tests,
    List<Fact> warnings) {

  /**
   * A Wald test on marginal means.
   *
   * @param p the largest under any model within 7 of the selected one's criterion
   * @param pSelected under the selected model alone, which is too low for having been selected
   */
  public record Test(double f, int numeratorDf, int denominatorDf, double p, double pSelected) {}
}
