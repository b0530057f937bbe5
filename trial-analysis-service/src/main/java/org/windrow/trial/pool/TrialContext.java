package org.windrow.trial.pool;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.InputDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.job.Task;

/**
 * What a pool must know of a trial that its analysis does not say.
 *
 * @param season that of its harvest
 * @param inputNames its input's id, column and layer, the most telling first
 */
public record TrialContext(@Nullable String season, List<String> inputNames) {
  public static final TrialContext NONE = new TrialContext(null, List.of());

  private static final String SEASON = "season";
  private static final String INPUT_NAMES = "inputNames";

  /** Takes the summaries of the field's results by name. */
  public static TrialContext of(
      Task.StateEstimates task,
      FieldDescription field,
      Function<String, Optional<JsonNode>> summaries) {
    TrialDescription trial =
        field.trials().stream()
            .filter(each -> each.id().equals(task.trial()))
            .findFirst()
            .orElseThrow();
    List<String> ids = TrialInputs.inputs(field, trial).stream().map(InputDescription::id).toList();
    int own = task.input() == null ? 0 : ids.indexOf(task.input());
    TrialDescription.Treatments treatments = TrialInputs.of(field, trial).get(own).treatments();
    Optional<JsonNode> harvest = summaries.apply(Names.cleaning(field.layerOf(trial)));
    Optional<String> column =
        Optional.ofNullable(treatments.rate())
            .or(() -> Optional.ofNullable(treatments.treatment()));
    // The file's header may go on, as in "rate (kg N/ha)".
    String stem = column.orElse("rate");
    Optional<String> header =
        harvest.stream()
            .flatMap(cleaned -> cleaned.at("/source/header").valueStream())
            .map(JsonNode::asText)
            .filter(
                name ->
                    StringUtils.substringBefore(name.replace('[', '('), "(")
                        .strip()
                        .equalsIgnoreCase(stem))
            .filter(name -> treatments.rateLayer() == null && treatments.design() == null)
            .findFirst();
    Optional<LayerDescription> applied =
        Optional.ofNullable(treatments.rateLayer()).flatMap(field::layer);
    return new TrialContext(
        harvest.map(cleaned -> cleaned.path(SEASON).textValue()).orElse(null),
        Stream.of(
                ids.stream().skip(own).findFirst(),
                header.or(() -> column),
                applied.map(LayerDescription::id),
                applied.map(layer -> layer.columns().get(ColumnRole.VALUE)))
            .flatMap(Optional::stream)
            .distinct()
            .toList());
  }

  /** From what {@link #texts} gave. */
  public static TrialContext of(Map<String, String> texts) {
    return new TrialContext(
        texts.get(SEASON), texts.getOrDefault(INPUT_NAMES, "").lines().toList());
  }

  /** As a stage's context. */
  public Map<String, String> texts() {
    Map<String, String> texts = new TreeMap<>(Map.of(INPUT_NAMES, String.join("\n", inputNames)));
    if (season != null) {
      texts.put(SEASON, season);
    }
    return texts;
  }
}
