package org.windrow.trial.design;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
record TrialColumns(CleanedPoints kept, Table attributes, Table withRemoved) {
  private static final int MOST_CLASSES_OF_A_COVARIATE = 10;

  static TrialColumns of(Document cleaned) {
    CleanedPoints kept = CleanedPoints.of(cleaned);
    return cleaned.parts().get(Names.ATTRIBUTES) instanceof Table all
        ? new TrialColumns(kept, all.select(kept.indices()), all)
        : new TrialColumns(kept, new Table(kept.size()), new Table(0));
  }

  /** The texts of a column that only removed readings have. */
  List<String> onlyAmongRemoved(String column) {
    Set<String> texts = new HashSet<>(Arrays.asList(withRemoved.textsOrEmpty(column)));
    Arrays.stream(attributes.textsOrEmpty(column)).forEach(texts::remove);
    return texts.stream().filter(text -> !text.isEmpty()).sorted().toList();
  }

  boolean has(String column) {
    return attributes.hasTexts(column);
  }

  /** Takes the setting that names the column, or the two that could. */
  String[] texts(String column, String... settings) {
    if (!has(column)) {
      ReadingsSummary source = kept.summary().source();
      throw InputException.of(
              "layout.no-column",
              "column",
              column,
              "setting",
              settings[0],
              "other",
              settings.length > 1 ? settings[1] : null,
              "suggestion",
              source == null ? null : Spelling.suggestion(column, source.header()))
          .about(settings[0].split("\\.", -1));
    }
    return attributes.textsOrEmpty(column);
  }

  /** {@code mostClasses} is given if the column could have held names. */
  double[] numbers(String column, String setting, @Nullable Integer mostClasses) {
    String[] texts = texts(column, setting);
    return Stats.tabulate(
        texts.length,
        i ->
            texts[i].isEmpty()
                ? Double.NaN
                : Decimals.parse(texts[i])
                    .orElseThrow(
                        () ->
                            InputException.of(
                                    "layout.not-a-number",
                                    "row",
                                    kept.table().column("row")[i],
                                    "column",
                                    column,
                                    "text",
                                    texts[i],
                                    "classes",
                                    mostClasses)
                                .about(setting)));
  }

  /**
   * A map's value, a column's numbers, or an indicator for each class but the first. NaN where
   * there is none.
   */
  Map<String, double[]> covariate(String name, @Nullable Document map) {
    if (map != null) {
      return Map.of(name, fromMap(map));
    }
    String[] texts = texts(name, "covariates");
    List<String> classes =
        Arrays.stream(texts).filter(text -> !text.isEmpty()).distinct().sorted().toList();
    if (classes.size() > MOST_CLASSES_OF_A_COVARIATE
        || classes.stream().allMatch(text -> Decimals.parse(text).isPresent())) {
      return Map.of(name, numbers(name, "covariates", MOST_CLASSES_OF_A_COVARIATE));
    }
    Map<String, double[]> indicators = new LinkedHashMap<>();
    for (String text : classes.subList(1, classes.size())) {
      indicators.put(
          name + "=" + text,
          Stats.tabulate(
              texts.length, i -> texts[i].isEmpty() ? Double.NaN : texts[i].equals(text) ? 1 : 0));
    }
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
