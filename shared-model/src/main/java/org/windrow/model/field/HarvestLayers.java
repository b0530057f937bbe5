package org.windrow.model.field;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Seasons;
import org.windrow.model.json.Json;

/**
 * The layers that share the live readings which are sent to one, the {@code source}.
 *
 * @param listed false if the source itself is not in the description
 * @param season the source's, if it is described
 * @param starts for each other layer, the start of its harvest in seconds since 1970
 */
public record HarvestLayers(
    String source, boolean listed, @Nullable String season, Map<String, Long> starts) {
  /** Its key in the context of a layer's cleaning. */
  public static final String CONTEXT = "harvestLayers";

  /** Late readings from before a harvest's known start belong to it too. */
  private static final long LEEWAY_SECONDS = (long) Seasons.WORK_GAP_SECONDS;

  public HarvestLayers {
    starts = new TreeMap<>(starts);
  }

  public static HarvestLayers of(FieldDescription field, String source) {
    Map<String, Long> starts = new TreeMap<>();
    for (LayerDescription layer : field.layers()) {
      LiveSource from = layer.liveFrom();
      if (from != null && from.layer().equals(source)) {
        starts.put(layer.id(), from.startSeconds());
      }
    }
    Optional<LayerDescription> own = field.layer(source);
    return new HarvestLayers(
        source, own.isPresent(), own.map(LayerDescription::season).orElse(null), starts);
  }

  /**
   * Those of the layer itself and of its source, as JSON. Empty for a layer that shares nothing.
   */
  public static Optional<String> context(FieldDescription field, String layer) {
    List<HarvestLayers> all =
        Stream.concat(
                Stream.of(layer),
                field.layer(layer).map(LayerDescription::liveFrom).map(LiveSource::layer).stream())
            .map(source -> of(field, source))
            .filter(HarvestLayers::isShared)
            .toList();
    return all.isEmpty() ? Optional.empty() : Optional.of(new String(Json.write(all), UTF_8));
  }

  public static List<HarvestLayers> ofContext(String json) {
    return List.of(Json.read(json.getBytes(UTF_8), HarvestLayers[].class));
  }

  public boolean isShared() {
    return !starts.isEmpty();
  }

  /** The layer that a reading of this time probably goes to. Only cleaning can tell for certain. */
  public String layerAt(double seconds) {
    return starts.entrySet().stream()
        .filter(layer -> layer.getValue() - LEEWAY_SECONDS <= seconds)
        .filter(layer -> !isPast(layer.getValue(), seconds))
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(source);
  }

  /** Whether the source's own harvest has begun since that start. */
  private boolean isPast(long start, double seconds) {
    return Seasons.isEarlier(String.valueOf(Seasons.year((double) start)), season).orElse(false)
        && !Seasons.isEarlier(String.valueOf(Seasons.year(seconds)), season).orElse(true);
  }
}
