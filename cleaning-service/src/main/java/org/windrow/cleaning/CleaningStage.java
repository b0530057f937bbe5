package org.windrow.cleaning;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.windrow.cleaning.method.LayerCleaner;
import org.windrow.cleaning.method.Screening;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.messaging.observe.Meters;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.field.FieldDescription;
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
    Task.CleanLayer clean = (Task.CleanLayer) task;
    List<LiveReading> live = new ArrayList<>();
    List<LiveBatch.BadLine> badLines = new ArrayList<>();
    Set<ByteBuffer> counted = new HashSet<>();
    for (byte[] record : inputs.live()) {
      LiveBatch batch = LiveBatch.parse(record);
      live.addAll(batch.readings());
      if (!batch.badLines().isEmpty() && counted.add(ByteBuffer.wrap(record))) {
        badLines.addAll(batch.badLines());
      }
    }
    Document cleaned =
        LayerCleaner.clean(
            clean,
            inputs.documents(),
            live,
            badLines,
            inputs.context().get(WORKING_CRS),
            inputs.context().get(SEASON));
    CleaningSummary summary = cleaned.summary(CleaningSummary.class);
    Meters.readings("cleaned", summary.read());
    summary.removed().forEach((reason, count) -> Meters.removals("cleaned", reason, count));
    return cleaned;
  }

  @Override
  public int methodVersion(Task task) {
    return 5;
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
    Optional.ofNullable(field.crs())
        .or(
            () ->
                field.layers().stream()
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
