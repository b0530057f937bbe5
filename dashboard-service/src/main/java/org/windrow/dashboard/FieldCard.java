package org.windrow.dashboard;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.dashboard.report.MapPicture;
import org.windrow.dashboard.report.Ramp;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.result.FieldList;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.PlotsSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.story.Story;
import org.windrow.quantity.UnitSystem;
import org.windrow.spatial.geometry.Points;
import org.windrow.wording.Wording;

/** A field at a glance. */
final class FieldCard {
  private static final Duration HARVEST_PAUSE = Duration.ofMinutes(1);
  private static final int THUMBNAIL_PIXELS = 360;

  private final FieldCache cache;
  private final FieldDescription field;
  private final ResultFiles results;

  /** The map of its last yield layer, or else any map, or else any cleaned layer. */
  private final Optional<StoredResult> pictured;

  FieldCard(FieldCache cache, VisibleField visible) {
    this.cache = cache;
    field = visible.description();
    results = visible.results();
    List<LayerDescription> layers = new ArrayList<>(field.layers());
    layers.removeIf(layer -> !layer.hasPositions());
    Collections.reverse(layers);
    layers.sort(Comparator.comparing(layer -> layer.kind() != LayerKind.YIELD));

    pictured =
        Stream.concat(
                layers.stream().map(layer -> Names.surface(layer.id())),
                layers.stream().map(layer -> Names.cleaning(layer.id())))
            .flatMap(name -> results.result(name).stream())
            .findFirst();
  }

  FieldList.Entry entry(FieldStatus status, boolean withOutline) {
    Optional<StoredResult> plots =
        field.allPlans().stream()
            .flatMap(plan -> results.result(Names.plots(plan.id())).stream())
            .findFirst();
    return new FieldList.Entry(
        field.id(),
        field.name(),
        status.state(),
        status.state() == FieldStatus.State.PENDING
            && status.results().values().stream()
                .allMatch(
                    result -> result.state() != FieldStatus.State.PENDING || result.awaitingData()),
        cache.screened().hasReadingsWithin(field.id(), HARVEST_PAUSE),
        field.layers().stream().map(LayerDescription::id).toList(),
        field.trials().stream().map(TrialDescription::id).toList(),
        pictured
            .filter(FieldCard::isMap)
            .map(map -> map.summary(SurfaceSummary.class))
            .map(Story::hectares)
            .or(() -> plots.map(plan -> plan.summary(PlotsSummary.class).areaHa()))
            .orElse(null),
        pictured.map(result -> result.manifest().revision()).orElse(null),
        headline(field.wording()),
        headline(field.wording().in(UnitSystem.US)),
        withOutline ? FieldOutline.of(results, pictured, plots).orElse(null) : null);
  }

  private @Nullable String headline(Wording words) {
    Story story =
        new Story(name -> results.result(name).map(result -> result.manifest().summary()), words);
    Optional<String> layer = pictured.map(result -> result.manifest().name().split("/", -1)[1]);
    return Headline.of(field, story, layer).orElse(null);
  }

  Optional<byte[]> thumbnail() {
    return pictured.map(FieldCard::picture).map(MapPicture::png);
  }

  private static MapPicture picture(StoredResult result) {
    Table table =
        isMap(result)
            ? result.table(Names.SURFACE)
            : result.table(Names.POINTS, List.of("x", "y", "value"));
    double[] values = table.column("value");
    Ramp ramp = Ramp.ofValues(values);
    IntUnaryOperator colours = i -> ramp.colour(values[i]);
    return isMap(result)
        ? MapPicture.ofCells(Points.of(table), result.cellSize(), colours, THUMBNAIL_PIXELS)
        : MapPicture.ofPoints(Points.of(table), colours, i -> false, THUMBNAIL_PIXELS);
  }

  private static boolean isMap(StoredResult result) {
    return result.cellSize() > 0;
  }
}
