package org.windrow.model.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.Trend;
import org.windrow.model.field.VariogramSettings;

/**
 * The summary of a map, with the settings that were used, whether given or chosen.
 *
 * @param reasons why each thing that was not given was chosen as it was
 */
public record SurfaceSummary(
    MappingSettings.Method method,
    String crs,
    String unit,
    @Nullable String crop,
    double cellSize,
    int cells,
    int points,
    double mean,
    double min,
    double max,
    @Nullable VariogramSummary variogram,
    @Nullable Kriging kriging,
    @Nullable InverseDistance inverseDistance,
    @Nullable CrossValidation crossValidation,
    List<Fact> reasons,
    List<Fact> warnings) {
  /**
   * How the variogram was found and used.
   *
   * @param acrossPasses whether the neighbours reach to other passes, or are simply the nearest
   * @param mean the known mean of simple kriging
   * @param varianceFactor by which variances were widened, for few points or too many misses
   */
  public record Kriging(
      int neighbours,
      boolean acrossPasses,
      double blockSize,
      Trend trend,
      @Nullable Double mean,
      Anisotropy anisotropy,
      VariogramSettings.Fit fit,
      double varianceFactor,
      double cutoff,
      int lags,
      double pairsSampledShare,
      Map<Trend, TrendCheck> trendCheck,
      @Nullable AnisotropyCheck anisotropyCheck,
      List<Candidate> candidates) {}

  /** The settings of inverse distance weighting. Nearest neighbour is that with one neighbour. */
  public record InverseDistance(int neighbours, boolean acrossPasses, double power) {}

  /**
   * A trend surface.
   *
   * @param rSquared adjusted for its number of terms
   * @param p of the likelihood ratio against no trend, by ML, where the variogram is fitted by REML
   */
  public record TrendCheck(double rSquared, @Nullable Double p) {}

  /**
   * The ellipse that fits the directional variograms, and the share of a circle's misfit that it
   * removes.
   */
  public record AnisotropyCheck(Anisotropy fitted, double misfitRemoved) {}

  /** A model that was fitted, by WLS on lags up to {@code cutoff} or by REML. */
  public record Candidate(
      VariogramSummary variogram,
      Trend trend,
      Anisotropy anisotropy,
      @Nullable Double cutoff,
      @Nullable Double weightedSse,
      @Nullable LikelihoodSummary likelihood,
      @Nullable CrossValidation crossValidation,
      boolean chosen) {}

  /**
   * The errors at points that were predicted without their surroundings.
   *
   * @param stretch the most metres of pass left out with a point; 0 if only its position was
   * @param meanSquaredZ of the errors over their kriging SDs, which is 1 if those are right
   * @param coverage the share of the points inside their 95% interval
   */
  public record CrossValidation(
      int points,
      double stretch,
      double rmse,
      double meanError,
      @Nullable Double meanSquaredZ,
      @Nullable Double coverage) {}
}
