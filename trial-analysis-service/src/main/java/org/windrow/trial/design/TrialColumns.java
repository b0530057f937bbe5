package org.windrow.trial.design;

import static org.windrow.model.input.InputException.quote;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.model.result.CleanedPoints;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.Points;
import org.windrow.text.Decimals;

/** The columns that a trial asked for, at a layer's kept points. */
record TrialColumns(CleanedPoints kept, Table attributes) {
  private static final int MOST_CLASSES_OF_A_COVARIATE = 10;

  static TrialColumns of(Document cleaned) {
    CleanedPoints kept = CleanedPoints.of(cleaned);
    return new TrialColumns(
        kept,
        cleaned.parts().get(Names.ATTRIBUTES) instanceof Table all
            ? all.select(kept.indices())
            : new Table(kept.size()));
  }

  boolean has(String column) {
    return attributes.hasTexts(column);
  }

  String[] texts(String column, String setting) {
    if (!has(column)) {
      ReadingsSummary source = kept.summary().source();
      throw new InputException(
          "the layer has no column "
              + quote(column)
              + " for the trial's "
              + setting
              + "; "
              + (source == null
                  ? "send it as a key of each reading"
                  : Spelling.suggest(column, source.header())));
    }
    return attributes.textsOrEmpty(column);
  }

  double[] numbers(String column, String setting, String remedy) {
    String[] texts = texts(column, setting);
    return Stats.tabulate(
        texts.length,
        i ->
            texts[i].isEmpty()
                ? Double.NaN
                : Decimals.parse(texts[i])
                    .orElseThrow(
                        () ->
                            new InputException(
                                "row "
                                    + Decimals.exact(kept.table().column("row")[i])
                                    + ", column "
                                    + quote(column)
                                    + ": "
                                    + quote(texts[i])
                                    + " is not a number"
                                    + remedy)));
  }

  /**
   * A map's value, a column's numbers, or an indicator for each class but the first. NaN where
   * there is none.
   */
  Map<String, double[]> covariate(String name, @Nullable Document map) {
    if (map != null) {
      return Map.of(name, fromMap(map));
    }
    String[] texts = texts(name, "'covariates'");
    List<String> classes =
        Arrays.stream(texts).filter(text -> !text.isEmpty()).distinct().sorted().toList();
    if (classes.size() > MOST_CLASSES_OF_A_COVARIATE
        || classes.stream().allMatch(text -> Decimals.parse(text).isPresent())) {
      return Map.of(
          name,
          numbers(
              name,
              "'covariates'",
              "; a covariate holds numbers, or up to " + MOST_CLASSES_OF_A_COVARIATE + " names"));
    }
    Map<String, double[]> indicators = new LinkedHashMap<>();
    classes.stream()
        .skip(1)
        .forEach(
            text ->
                indicators.put(
                    name + "=" + text,
                    Stats.tabulate(
                        texts.length,
                        i -> texts[i].isEmpty() ? Double.NaN : texts[i].equals(text) ? 1 : 0)));
    return indicators;
  }

  private double[] fromMap(Document map) {
    SurfaceSummary summary = map.summary(SurfaceSummary.class);
    Crs.shared(Stream.of(summary.crs(), kept.summary().crs()));
    Table surface = map.table(Names.SURFACE);
    int[] cells =
        Grid.holding(Points.of(surface), summary.cellSize()).cellsNear(Points.of(kept.table()));
    return Arrays.stream(cells)
        .mapToDouble(cell -> cell < 0 ? Double.NaN : surface.column("value")[cell])
        .toArray();
  }
}
