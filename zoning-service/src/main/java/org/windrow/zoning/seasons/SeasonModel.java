package org.windrow.zoning.seasons;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.windrow.model.field.CovarianceModel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Sites;
import org.windrow.spatial.mixed.DenseMixedModel;
import org.windrow.spatial.mixed.Factor;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * Value = season + site + error. A site's effect is the same in every season; errors are spatially
 * correlated within a season, and independent between seasons.
 */
record SeasonModel(Sites observations, int[] siteOf, int[] seasonOf, Factor seasons) {
  /**
   * The covariances that are tried. Each has one parameter more than the last, as logarithms: the
   * sites' variance, the range, the nugget, and the variance of a pattern that sites keep together.
   */
  enum Errors {
    INDEPENDENT("independent"),
    EXPONENTIAL("exponential"),
    WITH_NUGGET("exponential+nugget"),
    WITH_PATTERN("exponential+nugget+lasting-pattern");

    final String label;

    Errors(String label) {
      this.label = label;
    }
  }

  /** A fit, with its variances on the data's scale. */
  record Fit(
      Errors errors, DenseMixedModel.Fit model, double siteVariance, Covariance covariance) {}

  private static final CorrelationFunction SHAPE =
      CorrelationFunction.of(CovarianceModel.EXPONENTIAL);

  Optional<Fit> fit(Errors errors) {
    // An error that reaches further than across the field cannot be told from the season's mean.
    double longest =
        Math.log(Math.max(1, observations.points().diameter()) / SHAPE.practicalFactor());
    int count = List.of(Errors.values()).indexOf(errors) + 1;
    List<double[]> starts =
        DoubleStream.of(1, 2.5)
            .mapToObj(shorter -> Arrays.copyOf(new double[] {-1, longest - shorter, -1, 0}, count))
            .toList();
    return DenseMixedModel.fit(
            seasons.design(),
            observations.values(),
            new DenseMixedModel.Family(
                this::entries,
                starts,
                Arrays.copyOf(new double[] {-12, longest - 7, -12, -12}, count),
                Arrays.copyOf(new double[] {10, longest, 10, 10}, count),
                1))
        .map(
            fit ->
                new Fit(
                    errors,
                    fit,
                    fit.scale() * (value(fit.parameters(), 0) + value(fit.parameters(), 3)),
                    covariance(fit.parameters()).scaled(fit.scale())));
  }

  /**
   * Each season's mean over the given cells. The fixed effects alone are those of an endless field,
   * and under a long range they can lie far from anything that was harvested on this one.
   */
  FixedEffects fieldMeans(Fit fit, Points cells) {
    double[] parameters = fit.model().parameters();
    double pattern = value(parameters, 3);
    Covariance errors = covariance(parameters);
    Function<Points, double[]> withCells =
        points ->
            Stats.tabulate(
                points.size(),
                i ->
                    Stats.mean(
                        Stats.tabulate(
                            cells.size(),
                            cell ->
                                errors.between(
                                    Math.hypot(
                                        points.x()[i] - cells.x()[cell],
                                        points.y()[i] - cells.y()[cell])))));
    double[] withField = withCells.apply(observations.points());
    double own = Stats.mean(withCells.apply(cells));
    return DenseMixedModel.predict(
        seasons.design(),
        observations.values(),
        entries(parameters),
        fit.model().scale(),
        new DenseMixedModel.Targets(
            seasons.means(),
            IntStream.range(0, seasons.means().size())
                .mapToObj(
                    season ->
                        Stats.tabulate(
                            withField.length,
                            i -> (pattern + (seasonOf[i] == season ? 1 : 0)) * withField[i]))
                .toList(),
            (a, b) -> (pattern + (a == b ? 1 : 0)) * own));
  }

  private static double value(double[] parameters, int index) {
    return index < parameters.length ? Math.exp(parameters[index]) : 0;
  }

  private static Covariance covariance(double[] parameters) {
    return parameters.length == 1
        ? new Covariance(SHAPE, 1, 0, 1)
        : new Covariance(SHAPE, value(parameters, 2), 1, value(parameters, 1));
  }

  private DenseMixedModel.Entries entries(double[] parameters) {
    double site = value(parameters, 0);
    double pattern = value(parameters, 3);
    Covariance errors = covariance(parameters);
    return (i, j) -> {
      double share = pattern + (seasonOf[i] == seasonOf[j] ? 1 : 0);
      return (siteOf[i] == siteOf[j] ? site : 0)
          + (i == j ? errors.nugget() : 0)
          + (share == 0 ? 0 : share * errors.between(observations.points().distance(i, j)));
    };
  }
}
