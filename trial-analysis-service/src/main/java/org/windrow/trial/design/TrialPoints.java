package org.windrow.trial.design;

import static org.windrow.model.InputException.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.model.Decimals;
import org.windrow.model.InputException;
import org.windrow.model.Spelling;
import org.windrow.model.data.CleanedPoints;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** The cleaned points of a layer that have a treatment, of which there are at least two. */
public record TrialPoints(
    CleaningSummary layer,
    String column,
    double[] rows,
    Points points,
    double[] yields,
    String[] treatments,
    List<String> warnings) {
  /** More distinct rates than this are a continuous variable, not the levels of a design. */
  public static final int MAX_RATE_LEVELS = 20;

  /** Reads the treatments from the first of the columns that the layer has. */
  public static TrialPoints of(Document cleaned, List<String> columns) {
    CleanedPoints kept = CleanedPoints.of(cleaned);
    Table attributes =
        cleaned.parts().containsKey(Names.ATTRIBUTES)
            ? cleaned.table(Names.ATTRIBUTES)
            : new Table(0);
    String column =
        columns.stream()
            .filter(attributes::hasTexts)
            .findFirst()
            .orElseThrow(() -> noColumn(columns.get(0), kept.summary()));
    String[] all = attributes.texts(column);
    int[] treated =
        IntStream.range(0, kept.size()).filter(k -> !all[kept.indices()[k]].isEmpty()).toArray();
    String[] treatments =
        Arrays.stream(treated).mapToObj(k -> all[kept.indices()[k]]).toArray(String[]::new);
    if (Arrays.stream(treatments).distinct().count() < 2) {
      throw new InputException(
          "the column "
              + quote(column)
              + " holds "
              + (treatments.length == 0
                  ? "no treatment"
                  : "only one treatment, " + quote(treatments[0]) + ",")
              + " among the kept points; a trial needs two or more to compare");
    }
    List<String> warnings = new ArrayList<>();
    if (treated.length < kept.size()) {
      warnings.add((kept.size() - treated.length) + " points have no treatment and were left out");
    }
    if (kept.summary().settings().preset() == CleaningSettings.Preset.PROTOCOL) {
      warnings.add(
          "the cleaning preset 'protocol' judges all treatments together, which shrinks their"
              + " effects; use 'auto' on a trial");
    }
    Table table = kept.table().select(treated);
    return new TrialPoints(
        kept.summary(),
        column,
        table.numbers("row"),
        Points.of(table),
        table.numbers("value"),
        treatments,
        warnings);
  }

  private static InputException noColumn(String column, CleaningSummary layer) {
    ReadingsSummary source = layer.source();
    return new InputException(
        "the layer has no column "
            + quote(column)
            + " for the trial's 'rate' or 'treatment'; "
            + (source == null
                ? "send it as a key of each reading"
                : Spelling.suggest(column, source.header())));
  }

  public int size() {
    return yields.length;
  }

  /** The distinct treatments: numbers by size, then names with their digits by size. */
  public List<String> levels() {
    return Arrays.stream(treatments)
        .distinct()
        .sorted(
            Comparator.<String>comparingDouble(
                    level -> Decimals.parse(level).orElse(Double.MAX_VALUE))
                .thenComparing(level -> level.replaceAll("\\d", ""))
                .thenComparingInt(String::length)
                .thenComparing(Comparator.naturalOrder()))
        .toList();
  }

  public double[] rates() {
    double[] rates =
        Stats.tabulate(
            size(),
            i ->
                Decimals.parse(treatments[i])
                    .orElseThrow(
                        () ->
                            new InputException(
                                "row "
                                    + Decimals.exact(rows[i])
                                    + ", column "
                                    + quote(column)
                                    + ": "
                                    + quote(treatments[i])
                                    + " is not a number; correct it, or name the column under"
                                    + " 'treatment' in place of 'rate'")));
    if (Stats.isConstant(rates)) {
      throw new InputException(
          "the column "
              + quote(column)
              + " holds only one rate; a trial needs two or more to compare");
    }
    return rates;
  }
}
