package org.windrow.model.field;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.data.Seasons;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;

/**
 * Gives each further harvest of a live layer a layer of its own, and keeps those in the
 * description.
 */
public final class AddedLayers {
  /** Leaves room in an id for a season and a number. */
  private static final int LONGEST_STEM = 56;

  /** What belongs to the machine or to the user's taste. The rest is of one crop, year or file. */
  private static final List<String> INHERITED =
      List.of("kind", LiveUnits.SETTING, "swathWidth", "inflateDryGrain", "cleaning", "mapping");

  private static final List<String> INHERITED_CLEANING =
      List.of("preset", "sdLimit", "radius", "filters");

  private final FieldDescription field;
  private final Map<String, ObjectNode> layers = new LinkedHashMap<>();

  private AddedLayers(FieldDescription field) {
    this.field = field;
    field.layers().forEach(layer -> layers.put(layer.id(), Json.MAPPER.valueToTree(layer)));
  }

  /** The description with a layer for each harvest, as far as the limit on layers allows. */
  public static FieldDescription with(FieldDescription field, List<FoundHarvest> found) {
    AddedLayers edit = new AddedLayers(field);
    found.stream()
        .sorted(Comparator.comparing(FoundHarvest::source).thenComparing(FoundHarvest::start))
        .collect(
            Collectors.groupingBy(
                harvest -> List.of(harvest.source(), harvest.season()),
                LinkedHashMap::new,
                Collectors.toList()))
        .values()
        .forEach(edit::nameSeason);
    return edit.description();
  }

  /**
   * What a client has sent, with what Windrow had added to the {@code stored} description. The
   * client may not have seen that yet, so only a deletion removes it.
   */
  public static FieldDescription keptIn(FieldDescription sent, FieldDescription stored) {
    AddedLayers edit = new AddedLayers(sent);
    for (LayerDescription layer : stored.layers()) {
      ObjectNode given = edit.layers.get(layer.id());
      if (layer.liveFrom() != null && given == null) {
        edit.add(Json.MAPPER.<ObjectNode>valueToTree(layer).put("added", true));
      } else if (layer.liveFrom() != null && given != null) {
        given.set(LiveSource.SETTING, Json.MAPPER.valueToTree(layer.liveFrom()));
        if (layer.added() != null && !given.has("added")) {
          given.put("added", layer.added());
        }
      }
    }
    return stored.layers().stream().allMatch(layer -> layer.liveFrom() == null)
        ? sent
        : edit.description();
  }

  /** A season's names go in the order of time, also where its first harvest arrives last. */
  private void nameSeason(List<FoundHarvest> harvests) {
    if (harvests.stream().allMatch(harvest -> harvest.layer() != null)) {
      return;
    }
    String source = harvests.get(0).source();
    String stem =
        source.substring(0, Math.min(source.length(), LONGEST_STEM))
            + "-"
            + harvests.get(0).season();
    List<FoundHarvest> named =
        harvests.stream()
            .filter(
                harvest ->
                    harvest.layer() == null
                        || harvest.layer().matches(Pattern.quote(stem) + "(-[1-9]\\d?)?"))
            .toList();
    Set<String> held =
        named.stream()
            .map(FoundHarvest::layer)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    boolean sourceHasOne = harvests.stream().anyMatch(harvest -> source.equals(harvest.layer()));
    Stream<String> free =
        IntStream.iterate(sourceHasOne ? 2 : 1, number -> number + 1)
            .mapToObj(number -> number == 1 ? stem : stem + "-" + number)
            .filter(
                id -> field.layer(id).map(layer -> mayTake(layer, harvests.get(0))).orElse(true))
            .limit(
                Math.max(0, Math.min(named.size() - held.size(), Limits.LAYERS - layers.size())));
    List<String> names =
        Stream.concat(held.stream(), free)
            .sorted(Comparator.comparing(String::length).thenComparing(Comparator.naturalOrder()))
            .toList();
    if (names.size() == named.size()) {
      IntStream.range(0, names.size()).forEach(k -> assign(names.get(k), named.get(k)));
    }
  }

  /** The user may have made the layer in advance, as for that year's trial. */
  private boolean mayTake(LayerDescription layer, FoundHarvest harvest) {
    return layer.liveFrom() == null
        && layer.hasPositions()
        && layer.kind() == template(harvest.source()).kind()
        && !Seasons.isEarlier(layer.season(), harvest.season()).orElse(false)
        && !Seasons.isEarlier(harvest.season(), layer.season()).orElse(false);
  }

  private void assign(String id, FoundHarvest harvest) {
    if (!layers.containsKey(id)) {
      ObjectNode layer =
          Json.MAPPER.<ObjectNode>valueToTree(template(harvest.source())).retain(INHERITED);
      layer.withObjectProperty("cleaning").retain(INHERITED_CLEANING);
      layer.withObjectProperty("mapping").retain("method");
      add(layer.put("id", id).put("season", harvest.season()).put("added", true));
    }
    if (!id.equals(harvest.layer())) {
      LiveSource from =
          new LiveSource(harvest.source(), Instant.ofEpochSecond(harvest.start()).toString());
      requireNonNull(layers.get(id)).set(LiveSource.SETTING, Json.MAPPER.valueToTree(from));
    }
  }

  /** The source, or once that is deleted the last layer that came from it. */
  private LayerDescription template(String source) {
    return field
        .layer(source)
        .or(
            () ->
                HarvestLayers.of(field, source).starts().entrySet().stream()
                    .max(Map.Entry.comparingByValue())
                    .map(Map.Entry::getKey)
                    .flatMap(field::layer))
        .orElseGet(() -> LayerDescription.onDefaults(source));
  }

  private void add(ObjectNode layer) {
    layers.put(layer.get("id").asText(), layer);
  }

  private FieldDescription description() {
    ObjectNode json = Json.MAPPER.valueToTree(field);
    json.putArray("layers").addAll(layers.values());
    FieldDescription edited = Json.read(Json.write(json), FieldDescription.class);
    DescriptionChecks.check(edited);
    return edited;
  }
}
