package org.windrow.trial.effects;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Seasons;
import org.windrow.model.input.InputException;
import org.windrow.model.job.EffectsSettings;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.design.PastLayer;

/**
 * What an earlier harvest says of the ground at each station.
 *
 * @param columns its departures from its own mean, as shares of it, averaged near and farther; 0
 *     where it has no reading
 */
record PastHarvest(String id, List<double[]> columns) {
  static final int MOST_SEASONS = 6;
  private static final double LEAST_SHARE_COVERED = 0.3;
  private static final double MOST_SDS = 3;
  private static final double[] REACHES_METRES = {8, 25};

  /** So much weight of the mean draws a lone reading at the edge of its reach towards 0. */
  private static final double WEIGHT_OF_THE_MEAN = 0.1;

  /** The latest of those that came before the trial's own and cover its ground. */
  static List<PastHarvest> of(
      EffectsSettings settings, Map<String, Document> inputs, Crs crs, Points stations) {
    @Nullable String own = summary(settings.layer(), inputs).season();
    List<String> ids = new ArrayList<>();
    for (String id : settings.history().layers()) {
      if (!inputs.containsKey(Names.cleaning(id)) || summary(id, inputs).kept() == 0) {
        continue;
      }
      Optional<Boolean> earlier = Seasons.isEarlier(summary(id, inputs).season(), own);
      if (earlier.orElse(settings.history().named())) {
        ids.add(id);
      } else if (settings.history().named()) {
        throw InputException.of("effects.history-not-earlier", "layer", id, "season", own)
            .about("history");
      }
    }
    ids.sort(
        Comparator.<String, String>comparing(id -> String.valueOf(summary(id, inputs).season()))
            .thenComparing(Comparator.naturalOrder()));
    return PastLayer.of(
            ids.subList(Math.max(0, ids.size() - MOST_SEASONS), ids.size()), inputs, crs)
        .stream()
        .flatMap(layer -> at(stations, layer).stream())
        .toList();
  }

  private static CleaningSummary summary(String layer, Map<String, Document> inputs) {
    return requireNonNull(inputs.get(Names.cleaning(layer))).summary(CleaningSummary.class);
  }

  static Optional<PastHarvest> at(Points stations, PastLayer layer) {

    double[] values = layer.values();
    double usual = Stats.median(values);
    double most = MOST_SDS * Stats.robustSd(values);
    if (!(usual > 0 && most > 0)) {
      return Optional.empty();
    }
    double[] shares =
        Stats.centred(
            Arrays.stream(values)
                .map(value -> Math.max(-most, Math.min(most, value - usual)) / usual)
                .toArray());
    KdTree tree = new KdTree(layer.points());
    double[][] means = new double[REACHES_METRES.length][stations.size()];
    Parallel.blocks(
        stations.size(),
        512,
        (from, to) -> {
          double[] weights = new double[REACHES_METRES.length];
          for (int i = from; i < to; i++) {
            int station = i;
            Arrays.fill(weights, WEIGHT_OF_THE_MEAN);
            tree.within(
                stations.x()[i],
                stations.y()[i],
                REACHES_METRES[REACHES_METRES.length - 1],
                (reading, squaredDistance) -> {
                  for (int k = 0; k < REACHES_METRES.length; k++) {
                    double near =
                        Math.max(0, 1 - squaredDistance / (REACHES_METRES[k] * REACHES_METRES[k]));
                    weights[k] += near * near;
                    means[k][station] += near * near * shares[reading];
                  }
                });
            for (int k = 0; k < REACHES_METRES.length; k++) {
              means[k][i] /= weights[k];
            }
          }
        });
    return Arrays.stream(means[REACHES_METRES.length - 1]).filter(mean -> mean != 0).count()
            < LEAST_SHARE_COVERED * stations.size()
        ? Optional.empty()
        : Optional.of(new PastHarvest(layer.id(), List.of(means)));
  }
}
