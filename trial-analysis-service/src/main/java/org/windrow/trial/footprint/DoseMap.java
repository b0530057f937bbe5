package org.windrow.trial.footprint;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.job.EffectsSettings;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Positions;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.spatial.geometry.TreatmentMap;
import org.windrow.text.Decimals;

/** The dose at any place: from the design, the as-applied map, or else the nearest reading. */
public final class DoseMap {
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
    TreatmentMap map =
        shapes != null
            ? TreatmentMap.of(Shapes.of(shapes.blob(Names.SHAPES)), Crs.named(layout.crs()))
            : ofReadings(layer, rateLayer != null ? null : layout.column());
    double factor = doses.graded() ? layout.appliedFactor() : 1;
    double[] ofLabels =
        map.labels().stream().mapToDouble(label -> factor * doses.of(label)).toArray();
    double outside =
        design != null && design.parts().containsKey(Names.BORDER_RATE)
            ? factor * doses.of(design.blob(Names.BORDER_RATE).text())
            : Double.NaN;
    return points ->
        Arrays.stream(map.find(points))
            .mapToDouble(found -> found < 0 ? outside : ofLabels[found])
            .toArray();
  }

  /** A reading whose yield was removed still tells what was applied there. */
  private static TreatmentMap ofReadings(Document cleaned, @Nullable String column) {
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
                    !labels[i].isEmpty()
                        && !removedBy[i].equals(stray)
                        && !removedBy[i].equals(headerUp))
            .toArray();
    return TreatmentMap.nearest(
        points.select(sites), Arrays.stream(sites).mapToObj(i -> labels[i]).toList());
  }
}
