package org.windrow.dashboard.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** A layer's map, its uncertainty, and what was removed and why. */
final class LayerSection {
  private final Sources sources;
  private final Section section;
  private final UnitSystem.Measure measure;

  private LayerSection(Sources sources, String layer) {
    this.sources = sources;
    section = new Section("Layer " + layer);
    measure = sources.measure(layer);
  }

  static Section of(Sources sources, String layer) {
    LayerSection story = new LayerSection(sources, layer);
    Optional<StoredResult> map = sources.result(Names.surface(layer));
    map.ifPresent(story::addMap);
    sources
        .result(Names.cleaning(layer))
        .ifPresent(cleaned -> story.addCleaning(cleaned, map.isPresent()));
    return story.section;
  }

  private void addMap(StoredResult result) {
    SurfaceSummary map = result.summary(SurfaceSummary.class);
    SurfaceSummary.CrossValidation check = map.crossValidation();
    section
        .paragraphs()
        .add(
            "The map covers "
                + sources
                    .units()
                    .area()
                    .amount(map.cells() * map.cellSize() * map.cellSize() / 10_000)
                + ". It averages "
                + measure.amount(map.mean())
                + ", and runs from "
                + Section.interval(measure, map.min(), map.max())
                + "."
                + (check == null
                    ? ""
                    : " Readings that were held back from it were missed by about "
                        + measure.amount(check.rmse())
                        + "."));
    Table cells = result.values(Names.SURFACE).table();
    double[] values = cells.column("value");
    section.show(sources.drawer().values("Map", cells, map.cellSize(), values, measure));
    double[] errors = Arrays.stream(cells.numbersOrNaN("variance")).map(Math::sqrt).toArray();
    if (Arrays.stream(errors).anyMatch(Double::isFinite)) {
      section.show(
          sources.drawer().errors("Its standard error", cells, map.cellSize(), errors, measure));
    }
    section.warn(map.warnings());
  }

  private void addCleaning(StoredResult result, boolean mapped) {
    CleaningSummary cleaned = result.summary(CleaningSummary.class);
    List<String> reasons =
        cleaned.removed().keySet().stream()
            .filter(reason -> removed(cleaned, reason) > 0)
            .sorted(
                Comparator.comparingInt((String reason) -> -removed(cleaned, reason))
                    .thenComparing(reason -> reason))
            .toList();
    section
        .paragraphs()
        .add(
            "Of "
                + Section.count(cleaned.read())
                + " readings, "
                + (reasons.isEmpty() ? "all" : Section.count(cleaned.kept()))
                + " were kept.");
    if (!cleaned.crs().equals(LayerDescription.NO_POSITIONS)) {
      addPictures(result, reasons, mapped);
    }
    section.list(
        "What was removed, and why",
        List.of("Reason", "Why", "Readings", "Share"),
        reasons.stream()
            .map(
                reason ->
                    List.of(
                        Legend.SHARED.reason(reason).label(),
                        Legend.SHARED.reason(reason).why(),
                        Section.count(removed(cleaned, reason)),
                        Section.percent((double) removed(cleaned, reason) / cleaned.read()))));

    section.warn(cleaned.warnings());
  }

  private void addPictures(StoredResult result, List<String> reasons, boolean mapped) {
    Table points = result.values(Names.POINTS).table(List.of("x", "y", "value", "removedBy"));
    String[] removedBy = points.textColumn("removedBy");
    if (!mapped) {
      double[] kept =
          Stats.tabulate(
              points.rows(), i -> removedBy[i].isEmpty() ? points.column("value")[i] : Double.NaN);
      Ramp ramp = Ramp.over(kept, Legend.SHARED.sequential());
      section.show(
          sources
              .drawer()
              .figure(
                  "Readings",
                  MapPicture.ofPoints(
                      Points.of(points), i -> ramp.colour(kept[i]), i -> false, Figure.PIXELS),
                  ramp,
                  measure));
    }
    if (!reasons.isEmpty()) {
      List<Figure.Key> keys =
          new ArrayList<>(List.of(new Figure.Key(Legend.SHARED.muted(), "Kept")));
      reasons.forEach(
          reason ->
              keys.add(
                  new Figure.Key(
                      Legend.SHARED.category(keys.size() - 1),
                      Legend.SHARED.reason(reason).label())));
      section.show(
          sources
              .drawer()
              .classes(
                  "What was removed",
                  MapPicture.ofPoints(
                      Points.of(points),
                      Figure.colours(i -> reasons.indexOf(removedBy[i]) + 1, keys),
                      i -> !removedBy[i].isEmpty(),
                      Figure.PIXELS),
                  keys));
    }
  }

  private static int removed(CleaningSummary cleaned, String reason) {
    return cleaned.removed().getOrDefault(reason, 0);
  }
}
