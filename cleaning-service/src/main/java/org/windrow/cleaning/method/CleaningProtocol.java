package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.windrow.model.Decimals;
import org.windrow.model.data.Table;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.CleaningSettings.Preset;
import org.windrow.model.field.LayerKind;
import org.windrow.model.plan.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Córdoba's protocol: limits, global outliers, then inliers. The presets choose among its steps.
 */
public final class CleaningProtocol {
  private static final double DEFAULT_SD_LIMIT = 2.5;
  private static final double DEFAULT_RADIUS_METRES = 25;
  private static final int NEIGHBOURS_WITHIN_RADIUS = 8;

  /** Below this, statistical filters would cut real variation out of a few costly samples. */
  private static final int LEAST_POINTS_FOR_AUTO = 100;

  /** The thresholds that were used, and what was found on the way. */
  public record Report(
      CleaningSettings settings,
      Optional<CleaningSummary.Autocorrelation> autocorrelation,
      List<String> warnings) {}

  private CleaningProtocol() {}

  public static Report clean(Sieve sieve, Task.CleanLayer task, Table treatments) {
    CleaningSettings given = task.cleaning();
    Preset preset = given.preset();
    List<String> warnings = new ArrayList<>();
    Optional<LimitsFilter> limits = limits(task);
    limits.ifPresent(filter -> filter.apply(sieve));
    if (preset == Preset.NONE
        && (given.min() != null || given.max() != null || given.sdLimit() != null)) {
      warnings.add("the preset 'none' ignores min, max and sdLimit");
    }

    // Applied rates differ on purpose.
    boolean statistical =
        preset == Preset.PROTOCOL || (preset == Preset.AUTO && task.kind() != LayerKind.APPLIED);
    if (statistical && preset == Preset.AUTO && sieve.kept().length < LEAST_POINTS_FOR_AUTO) {
      statistical = false;
      warnings.add(
          "with fewer than "
              + LEAST_POINTS_FOR_AUTO
              + " points, no outliers or inliers were sought");
    }
    if (statistical && preset == Preset.AUTO) {
      sieve.judgeWithin(treatments);
    }
    double sdLimit = requireNonNullElse(given.sdLimit(), DEFAULT_SD_LIMIT);
    if (statistical) {
      outlierFilters(preset, sdLimit).forEach(filter -> filter.apply(sieve));
    }

    double radius = given.radius() != null ? given.radius() : defaultRadius(sieve.keptPoints());
    SpatialLag lag = new SpatialLag(sieve.keptPoints(), sieve.judgedValues(), radius);
    Optional<CleaningSummary.Autocorrelation> autocorrelation = lag.autocorrelation();
    if (statistical && autocorrelation.isPresent()) {
      int[] kept = sieve.kept();
      sieve.remove("local-moran", LocalMoran.outliers(lag).map(i -> kept[i]).toArray());
      sieve.remove("moran-plot", MoranPlot.influential(lag).map(i -> kept[i]).toArray());
    }
    if (autocorrelation.isEmpty()) {
      warnings.add(
          sieve.kept().length == 0
              ? "every reading was removed"
              : Stats.isConstant(lag.values)
                  ? "the layer is constant, so it has no autocorrelation"
                  : "no point has a neighbour within "
                      + Decimals.brief(radius)
                      + " m, so there is no autocorrelation; raise cleaning.radius");
    }
    return new Report(
        new CleaningSettings(
            preset,
            limits.map(LimitsFilter::min).orElse(null),
            limits.map(LimitsFilter::max).orElse(null),
            statistical ? sdLimit : null,
            radius),
        autocorrelation,
        warnings);
  }

  /** The one filter that needs no other reading, and so can judge a live batch at once. */
  public static Optional<LimitsFilter> limits(Task.CleanLayer task) {
    return task.cleaning().preset() == Preset.NONE
        ? Optional.empty()
        : Optional.of(LimitsFilter.of(task));
  }

  private static List<Filter> outlierFilters(Preset preset, double sdLimit) {
    return preset == Preset.AUTO
        ? List.of(new RobustOutlierFilter(2 * sdLimit), new OutlierFilter(sdLimit))
        : List.of(new OutlierFilter(sdLimit));
  }

  /** The protocol's radius, widened where points are so sparse that it would hold too few. */
  private static double defaultRadius(Points points) {
    if (points.size() < 2) {
      return DEFAULT_RADIUS_METRES;
    }
    KdTree.Nearest nearest = new KdTree(points).nearest(NEIGHBOURS_WITHIN_RADIUS + 1);
    double[] reaches =
        Arrays.stream(Stats.sample(points.size(), 500))
            .mapToDouble(i -> nearest.distance(nearest.find(points.x()[i], points.y()[i]) - 1))
            .toArray();
    return Math.max(DEFAULT_RADIUS_METRES, Math.ceil(Stats.median(reaches)));
  }
}
