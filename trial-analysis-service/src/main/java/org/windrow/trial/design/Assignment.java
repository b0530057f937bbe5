package org.windrow.trial.design;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/**
 * The treatment of each cleaned point that has one.
 *
 * @param treated those points, among the cleaned ones
 * @param labels empty for a rate that varies continuously
 * @param rates NaN for named treatments
 * @param levels the treatments or, for a continuous rate, classes of it
 */
record Assignment(
    String column,
    RateUnits units,
    boolean namedByRate,
    int[] treated,
    String[] labels,
    double[] rates,
    Groups levels,
    IntPredicate offTarget) {
  private static final int CLASSES_OF_A_CONTINUOUS_RATE = 4;

  static Assignment of(Task.LayOutTrial task, TrialColumns columns, Map<String, Document> inputs) {
    boolean unnamed = task.rate() == null && task.treatment() == null;
    String column =
        requireNonNullElse(
            task.treatment(),
            requireNonNullElse(
                task.rate(),
                columns.has("treatment") || !columns.has("rate") ? "treatment" : "rate"));
    String[] all = columns.texts(column, "rate", "treatment");
    boolean looksNumeric =
        !task.named()
            && Arrays.stream(all)
                .allMatch(label -> label.isEmpty() || Decimals.parse(label).isPresent());
    String rateColumn =
        task.rate() != null
            ? task.rate()
            : unnamed && columns.has("rate") ? "rate" : looksNumeric ? column : null;
    RateUnits units =
        rateColumn == null
            ? new RateUnits(task.rateUnit(), null, 1)
            : RateUnits.of(task, rateColumn, inputs);
    double[] allRates =
        rateColumn == null
            ? Stats.tabulate(all.length, i -> Double.NaN)
            : Arrays.stream(columns.numbers(rateColumn, "rate", null))
                .map(units::convert)
                .toArray();
    int[] treated =
        Stats.where(
            all.length,
            i -> !all[i].isEmpty() && (rateColumn == null || !Double.isNaN(allRates[i])));
    String[] labels = Arrays.stream(treated).mapToObj(i -> all[i]).toArray(String[]::new);
    double[] rates = Stats.select(allRates, treated);
    requireTwo(task, column, labels);
    if (!column.equals(rateColumn)) {
      Groups levels = Groups.byKey(labels.length, i -> labels[i]);
      return new Assignment(column, units, false, treated, labels, rates, levels, i -> false);
    }
    RateLevels found = RateLevels.of(rates);
    double[] limits =
        Stats.tabulate(
            CLASSES_OF_A_CONTINUOUS_RATE - 1,
            k -> Stats.quantile(rates, (k + 1.0) / CLASSES_OF_A_CONTINUOUS_RATE));
    Arrays.setAll(labels, i -> found.isContinuous() ? "" : Decimals.exact(found.nearest(rates[i])));
    IntFunction<Long> classOf =
        i -> Arrays.stream(limits).filter(limit -> rates[i] > limit).count();
    Groups levels =
        Groups.byKey(labels.length, i -> found.isContinuous() ? classOf.apply(i) : labels[i]);
    return new Assignment(
        column, units, true, treated, labels, rates, levels, i -> found.isOffTarget(rates[i]));
  }

  static void requireTwo(Task.LayOutTrial task, String column, String[] labels) {
    if (Arrays.stream(labels).distinct().limit(2).count() < 2) {
      throw InputException.of(
          "layout.too-few-treatments",
          "source",
          source(task, column),
          "only",
          labels.length == 0 ? null : labels[0]);
    }
  }

  /** Where the treatments come from. */
  static Fact source(Task.LayOutTrial task, String column) {
    return Fact.of(
        "layout.source",
        "layer",
        task.rateLayer(),
        "column",
        task.joined() == null ? column : null);
  }

  boolean isNumeric() {
    return !Double.isNaN(rates[0]);
  }

  boolean isContinuous() {
    return labels[0].isEmpty();
  }
}
