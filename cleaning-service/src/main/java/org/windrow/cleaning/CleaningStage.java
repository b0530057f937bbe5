package org.windrow.cleaning;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.cleaning.method.LiveHarvest;
import org.windrow.cleaning.method.Screening;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.messaging.observe.Meters;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LiveUnits;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;

/** Cleans each layer, in the CRS that the whole field works in. */
public final class CleaningStage implements Stage {
  private static final String WORKING_CRS = "crs";
  private static final String SEASON = "season";

  @Override
  public Document compute(Task task, Inputs inputs) {
    return prepare(task, inputs).compute().apply(share -> {}).orElseThrow();
  }

  @Override
  public Prepared prepare(Task task, Inputs inputs) {
    Task.CleanLayer clean = (Task.CleanLayer) task;
    Map<String, String> context = inputs.context();
    List<HarvestLayers> shared =
        HarvestLayers.ofContext(context.getOrDefault(HarvestLayers.CONTEXT, "[]"));
    LiveHarvest live =
        LiveHarvest.of(
            clean,
            inputs.documents(),
            inputs.live(),
            log ->
                shared.stream()
                    .filter(layers -> layers.source().equals(log))
                    .findFirst()
                    .orElseGet(() -> new HarvestLayers(log, true, context.get(SEASON), Map.of())));
    boolean hasData =
        !live.readings().isEmpty() || inputs.find(Names.readings(clean.layer())).isPresent();
    return new Prepared(
        live.sorting(),
        progress -> hasData ? Optional.of(clean(clean, inputs, live)) : Optional.empty());
  }

  private static Document clean(Task.CleanLayer task, Inputs inputs, LiveHarvest live) {
    Document cleaned =
        LayerCleaner.clean(
            task,
            inputs.documents(),
            live.readings(),
            live.badLines(),
            inputs.context().get(WORKING_CRS),
            inputs.context().get(SEASON));
    CleaningSummary summary = cleaned.summary(CleaningSummary.class);
    Meters.readings("cleaned", summary.read());
    summary.removed().forEach((reason, count) -> Meters.removals("cleaned", reason, count));
    return cleaned;
  }

  @Override
  public int methodVersion(Task task) {
    return 6;
  }

  /** Layers near the edge of a UTM zone could each choose another, so the first file decides. */
  @Override
  public Map<String, String> context(
      Task task, FieldDescription field, Function<String, Optional<JsonNode>> summaries) {
    Map<String, String> context = new TreeMap<>();
    field
        .layer(((Task.CleanLayer) task).layer())
        .map(LayerDescription::season)
        .ifPresent(season -> context.put(SEASON, season));
    HarvestLayers.context(field, ((Task.CleanLayer) task).layer())
        .ifPresent(layers -> context.put(HarvestLayers.CONTEXT, layers));
    Optional.ofNullable(field.crs())
        .or(
            () ->
                field.defaultLayers().stream()
                    .flatMap(layer -> summaries.apply(Names.readings(layer.id())).stream())
                    .map(summary -> summary.path("crs").asText())
                    .filter(crs -> !crs.equals(LayerDescription.NO_POSITIONS))
                    .findFirst())
        .ifPresent(crs -> context.put(WORKING_CRS, crs));
    return context;
  }

  @Override
  public Optional<Table> screen(Task task, List<LiveReading> readings) {
    Table screened;
    try {
      screened = Screening.of((Task.CleanLayer) task, readings);
    } catch (InputException e) {
      // The layer's file may know the crop. If it does not, the full cleaning asks.
      if (e.fact().is(LiveUnits.NEEDS_A_CROP)) {
        return Optional.empty();
      }
      throw e;
    }
    Meters.readings("screened", screened.rows());
    Arrays.stream(screened.textColumn("removedBy"))
        .filter(reason -> !reason.isEmpty())
        .forEach(reason -> Meters.removals("screened", reason, 1));
    return Optional.of(screened);
  }
}
