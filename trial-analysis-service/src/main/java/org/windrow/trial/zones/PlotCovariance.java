package org.windrow.trial.zones;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.CovarianceModel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.CorrelationFunction;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.DenseMixedModel;

/**
 * One of Córdoba's 14 covariances: random blocks, a spatial correlation without a nugget, or both,
 * and then within a block only; each with one residual variance, or one for each zone.
 *
 * <p>Its parameters are logarithms: the blocks' variance, the range, and the SD of each zone after
 * the first, as far as it has them.
 */
record PlotCovariance(boolean blocks, @Nullable CovarianceModel spatial, boolean byZone) {
  private static final int STARTING_RANGES = 14;
  private static final int SEARCHES = 3;

  /** Each after the simpler ones that give it its starting values. */
  static List<PlotCovariance> all() {
    List<CovarianceModel> models =
        List.of(CovarianceModel.EXPONENTIAL, CovarianceModel.GAUSSIAN, CovarianceModel.SPHERICAL);
    return Stream.concat(
            Stream.of(new PlotCovariance(true, null, false)),
            Stream.of(true, false)
                .flatMap(
                    blocks ->
                        models.stream().map(model -> new PlotCovariance(blocks, model, false))))
        .flatMap(plain -> Stream.of(plain, new PlotCovariance(plain.blocks, plain.spatial, true)))
        .toList();
  }

  String name() {
    String correlation =
        spatial == null
            ? ""
            : "SP(" + spatial.name().charAt(0) + spatial.label().substring(1, 3) + ")";
    return (blocks ? spatial == null ? "RB" : "RB+" : "") + correlation + (byZone ? "_H" : "");
  }

  /**
   * The likelihood has local optima in the range, so many are tried. {@code seed} holds the
   * parameters of RB_H or RB.
   */
  DenseMixedModel.Family family(PlotMeans plots, double[] seed) {
    Points points = plots.sites().points();
    double longest = Math.log(Math.max(1, points.diameter()));
    double shortest = longest - Math.log(8 * Math.sqrt(plots.size()));
    int zones = plots.zoneNames().size();
    List<double[]> starts = new ArrayList<>();
    for (int k = 0; k < (spatial == null ? 1 : STARTING_RANGES); k++) {
      double range = shortest + (longest - shortest) * k / (STARTING_RANGES - 1);
      starts.add(parameters(seed[0], range, zone -> zone < seed.length ? seed[zone] : 0, zones));
    }
    double[] distances =
        Stats.tabulate(
            plots.size() * plots.size(), k -> points.distance(k / plots.size(), k % plots.size()));
    return new DenseMixedModel.Family(
        parameters -> entries(plots, distances, parameters),
        starts,
        parameters(-16, shortest - 4, zone -> -5, zones),
        parameters(12, longest + 5, zone -> 5, zones),
        SEARCHES);
  }

  private double[] parameters(double block, double range, IntToDoubleFunction zoneSd, int zones) {
    return Stream.of(
            DoubleStream.of(block).filter(value -> blocks),
            DoubleStream.of(range).filter(value -> spatial != null),
            IntStream.range(1, byZone ? zones : 1).mapToDouble(zoneSd))
        .flatMapToDouble(some -> some)
        .toArray();
  }

  private DenseMixedModel.Entries entries(
      PlotMeans plots, double[] distances, double[] parameters) {
    double block = blocks ? Math.exp(parameters[0]) : 0;
    int firstZone = (blocks ? 1 : 0) + (spatial == null ? 0 : 1);
    CorrelationFunction shape = spatial == null ? null : CorrelationFunction.of(spatial);
    double range = Math.exp(parameters[firstZone - 1]);
    double[] sds =
        Arrays.stream(plots.zones())
            .mapToDouble(
                zone -> byZone && zone > 0 ? Math.exp(parameters[firstZone + zone - 1]) : 1)
            .toArray();
    int[] blockOf = plots.blocks().of();
    return (i, j) -> {
      if (blocks && blockOf[i] != blockOf[j]) {
        return 0;
      }
      double correlation =
          i == j ? 1 : shape == null ? 0 : shape.correlation(distances[i * sds.length + j] / range);
      return block + sds[i] * sds[j] * correlation;
    };
  }
}
