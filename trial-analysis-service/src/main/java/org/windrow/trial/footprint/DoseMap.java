package org.windrow.trial.footprint;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.job.EffectsSettings;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.spatial.geometry.TreatmentMap;
import org.windrow.text.Decimals;

/** The dose at any place: from the design, the as-applied map, or else the nearest reading. */
public final class DoseMap {
  private record Labels(TreatmentMap nearest, Optional<CrossedStrips> strips) {
    int[] find(Points places) {
      int[] found = nearest.find(places);
      return strips.map(crossed -> crossed.inLine(places, found)).orElse(found);
    }
  }

  private DoseMap() {}

  /** The function gives NaN where the dose is not known, and may be used from several threads. */
  public static Function<Points, double[]> of(
      EffectsSettings.Input input,
      String ownLayer,
      LayoutSummary layout,
      Doses doses,
      Map<String, Document> inputs) {
    Document design =
        inputs.getOrDefault(
            Names.plannedDesign(input.trial()), inputs.get(Names.design(input.trial())));
    String rateLayer = input.rateLayer();
    Document layer =
        requireNonNull(inputs.get(Names.cleaning(rateLayer != null ? rateLayer : ownLayer)));
    Document shapes =
        design != null
            ? design
            : rateLayer != null && layer.parts().containsKey(Names.SHAPES) ? layer : null;
    String unlogged = layout.unlogged();
    Labels map =
        shapes != null
            ? new Labels(
                TreatmentMap.of(Shapes.of(shapes.blob(Names.SHAPES)), Crs.named(layout.crs())),
                Optional.empty())
            : ofReadings(layer, rateLayer != null ? null : layout.column(), unlogged != null);
    double factor = doses.graded() ? layout.appliedFactor() : 1;
    double ofUnlogged = unlogged == null ? Double.NaN : doses.of(unlogged);
    double[] ofLabels =
        map.nearest().labels().stream()
            .mapToDouble(label -> label.isEmpty() ? ofUnlogged : factor * doses.of(label))
            .toArray();
    // A harvest's own column says nothing of the ground beyond the harvest.
    double outside =
        unlogged != null && (design != null || rateLayer != null)
            ? ofUnlogged
            : design != null && design.parts().containsKey(Names.BORDER_RATE)
                ? factor * doses.of(design.blob(Names.BORDER_RATE).text())
                : Double.NaN;
    return points ->
        Arrays.stream(map.find(points))
            .mapToDouble(found -> found < 0 ? outside : ofLabels[found])
            .toArray();
  }

  /** A reading whose yield was removed still tells what was applied there. */
  private static Labels ofReadings(Document cleaned, @Nullable String column, boolean withBlanks) {
    Table all = cleaned.table(Names.POINTS);
    Points points = Points.of(all);
    String[] labels =
        column != null
            ? cleaned.table(Names.ATTRIBUTES).textsOrEmpty(column)
            : Arrays.stream(all.column("value")).mapToObj(Decimals::exact).toArray(String[]::new);
    String[] removedBy = all.textsOrEmpty("removedBy");
    String stray = CleaningFilter.GPS_STRAY.label();
    String headerUp = CleaningFilter.HEADER_UP.label();
    int[] sites =
        Arrays.stream(Positions.usable(points))
            .filter(
                i ->
                    (withBlanks || !labels[i].isEmpty())
                        && !removedBy[i].equals(stray)
                        && !removedBy[i].equals(headerUp))
            .toArray();
    List<String> ofSites = Arrays.stream(sites).mapToObj(i -> labels[i]).toList();
    Points placed = points.select(sites);
    return new Labels(
        column == null && cleaned.parts().get(Names.TRACK) instanceof Table track
            ? TreatmentMap.ofLog(
                placed,
                ofSites,
                Stats.select(track.numbersOrNaN(ColumnRole.SWATH_WIDTH.key()), sites))
            : TreatmentMap.nearest(placed, ofSites),
        column == null ? Optional.empty() : CrossedStrips.among(placed, ofSites));
  }
}
