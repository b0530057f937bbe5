package org.windrow.dashboard.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.story.Story;
import org.windrow.quantity.Quantity;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.wording.Wording;

/** A layer's map, its uncertainty, and what was removed and why. */
final class LayerSection {
  private final Section section;
  private final Wording words;
  private final Quantity unit;

  private LayerSection(Sources sources, String layer) {
    section = sources.section(Fact.of("story.layer", "id", layer));
    words = sources.words();
    unit = sources.story().unitOf(layer);
  }

  static Section of(Sources sources, String layer) {
    LayerSection told = new LayerSection(sources, layer);
    Optional<StoredResult> cleaned = sources.result(Names.cleaning(layer));
    Optional<StoredResult> map = sources.result(Names.surface(layer));
    cleaned.ifPresent(
        result -> told.section.tell(Story.readings(result.summary(CleaningSummary.class))));
    map.ifPresent(told::addMap);
    cleaned.ifPresent(result -> told.addCleaning(result, map.isPresent()));
    return told.section;
  }

  private void addMap(StoredResult result) {
    SurfaceSummary map = result.summary(SurfaceSummary.class);
    section.tell(Fact.of("report.map-covers", "map", Story.map(map)));
    Story.mapError(map).ifPresent(section::tell);
    Table cells = result.table(Names.SURFACE);
    double[] values = cells.column("value");
    section.shade(
        Fact.of("report.map"), cells, map.cellSize(), values, Ramp.ofValues(values), unit);
    double[] errors = Arrays.stream(cells.numbersOrNaN("variance")).map(Math::sqrt).toArray();
    if (Arrays.stream(errors).anyMatch(Double::isFinite)) {
      Ramp ramp = Ramp.over(errors, Legend.SHARED.uncertainty());
      section.shade(Fact.of("report.map-error"), cells, map.cellSize(), errors, ramp, unit);
    }
    section.warn(map.warnings());
  }

  private void addCleaning(StoredResult result, boolean mapped) {
    CleaningSummary cleaned = result.summary(CleaningSummary.class);
    List<Story.Removal> removals = Story.removals(cleaned);
    if (!cleaned.crs().equals(LayerDescription.NO_POSITIONS)) {
      addPictures(result, removals, mapped);
    }
    section.list(
        Fact.of("report.removed"),
        Fact.of("report.removed-columns"),
        removals.stream()
            .map(
                each ->
                    List.of(
                        each.title(),
                        each.why(),
                        each.count(),
                        words.value((double) each.count() / cleaned.read(), "percent"))));
    section.warn(cleaned.warnings());
  }

  private void addPictures(StoredResult result, List<Story.Removal> removals, boolean mapped) {
    Table points = result.table(Names.POINTS, List.of("x", "y", "value", "removedBy"));
    String[] removedBy = points.textColumn("removedBy");
    if (!mapped) {
      double[] kept =
          Stats.tabulate(
              points.rows(), i -> removedBy[i].isEmpty() ? points.column("value")[i] : Double.NaN);
      Ramp ramp = Ramp.ofValues(kept);
      MapPicture picture =
          MapPicture.ofPoints(
              Points.of(points), i -> ramp.colour(kept[i]), i -> false, Figure.PIXELS);
      section.shade(Fact.of("report.readings"), picture, ramp, unit);
    }
    if (!removals.isEmpty()) {
      List<String> reasons = removals.stream().map(Story.Removal::reason).toList();
      List<Figure.Key> keys = new ArrayList<>();
      keys.add(section.key(Legend.SHARED.muted(), Fact.of("report.kept")));
      removals.forEach(
          each -> keys.add(section.key(Legend.SHARED.category(keys.size() - 1), each.title())));
      section.classify(
          Fact.of("report.removed-map"),
          MapPicture.ofPoints(
              Points.of(points),
              Figure.colours(i -> reasons.indexOf(removedBy[i]) + 1, keys),
              i -> !removedBy[i].isEmpty(),
              Figure.PIXELS),
          keys);
    }
  }
}
