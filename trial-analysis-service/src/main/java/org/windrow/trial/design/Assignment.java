package org.windrow.trial.design;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialDescription.Unlogged;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.quantity.Quantity;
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
 * @param unlogged the treatment of the ground that has no record, if that is in the trial
 * @param cleanedAway the treatments of which cleaning kept no reading
 */
record Assignment(
    String column,
    RateUnits units,
    boolean namedByRate,
    int[] treated,
    String[] labels,
    double[] rates,
    Groups levels,
    IntPredicate offTarget,
    @Nullable String unlogged,
    List<String> cleanedAway) {
  private static final int DIGITS_OF_A_MAPPED_RATE = 6;
  private static final int CLASSES_OF_A_CONTINUOUS_RATE = 4;

  static Assignment of(Task.LayOutTrial task, TrialColumns columns, Map<String, Document> inputs) {
    TreatmentColumn column = TreatmentColumn.of(task, columns, inputs);
    String[] all =
        Arrays.stream(columns.texts(column.name(), "rate", "treatment"))
            .map(column::label)
            .toArray(String[]::new);
    DoubleUnaryOperator converted =
        rate ->
            column
                .units()
                .convert(
                    task.joined() == null || Double.isNaN(rate)
                        ? rate
                        : Decimals.significant(rate, DIGITS_OF_A_MAPPED_RATE));
    double[] allRates =
        column.rates() == null
            ? Stats.tabulate(all.length, i -> Double.NaN)
            : Arrays.stream(columns.numbers(column.rates(), "rate", null)).map(converted).toArray();
    IntPredicate isLogged =
        i -> !all[i].isEmpty() && (column.rates() == null || !Double.isNaN(allRates[i]));
    IntPredicate isBlank = i -> all[i].isEmpty() && !(allRates[i] > 0);
    int[] logged = Stats.where(all.length, isLogged);
    String[] loggedLabels = Arrays.stream(logged).mapToObj(i -> all[i]).toArray(String[]::new);
    double[] loggedRates = Stats.select(allRates, logged);
    String unlogged =
        UnloggedGround.level(
            task.unlogged(),
            column,
            loggedLabels,
            loggedRates,
            Stats.where(all.length, isBlank).length);
    if (task.rateLayer() != null
        && columns.has(Names.reachInDoubt(column.name()))
        && (unlogged != null
            || (task.unlogged() != Unlogged.UNKNOWN
                && Arrays.stream(loggedLabels).distinct().count() < 2))) {
      throw InputException.of("layout.no-width", "layer", task.rateLayer())
          .about(InputException.Question.FIELD, "layers", task.rateLayer(), "swathWidth");
    }
    int[] treated = unlogged == null ? logged : Stats.where(all.length, isLogged.or(isBlank));
    String[] labels =
        Arrays.stream(treated)
            .mapToObj(i -> all[i].isEmpty() ? unlogged : all[i])
            .toArray(String[]::new);
    // Nothing says what rate the ground around a check had.
    boolean numeric = column.rates() != null && !Names.TREATED.equals(unlogged);
    double[] rates =
        Arrays.stream(treated)
            .mapToDouble(i -> !numeric ? Double.NaN : all[i].isEmpty() ? 0 : allRates[i])
            .toArray();
    List<String> cleanedAway =
        columns.onlyAmongRemoved(column.name()).stream().map(column::label).distinct().toList();
    if (!numeric || !column.holdsRates() || labels.length == 0) {
      Groups levels = Groups.byKey(labels.length, i -> labels[i]);
      return new Assignment(
          column.name(),
          column.units(),
          false,
          treated,
          labels,
          rates,
          levels,
          i -> false,
          unlogged,
          cleanedAway);
    }
    RateLevels found = unlogged == null ? RateLevels.of(rates) : RateLevels.withZero(loggedRates);
    double[] limits =
        Stats.tabulate(
            CLASSES_OF_A_CONTINUOUS_RATE - 1,
            k -> Stats.quantile(rates, (k + 1.0) / CLASSES_OF_A_CONTINUOUS_RATE));
    Arrays.setAll(labels, i -> found.isContinuous() ? "" : Decimals.exact(found.nearest(rates[i])));
    IntFunction<Long> classOf =
        i -> Arrays.stream(limits).filter(limit -> rates[i] > limit).count();
    Groups levels =
        Groups.byKey(labels.length, i -> found.isContinuous() ? classOf.apply(i) : labels[i]);
    // A wavering rate that no kept reading has is no treatment.
    List<String> ratesAway =
        cleanedAway.stream()
            .filter(label -> !found.isContinuous() && found.tolerance() == 0)
            .flatMapToDouble(label -> Decimals.parse(label).stream())
            .map(converted)
            .mapToObj(Decimals::exact)
            .toList();
    return new Assignment(
        column.name(),
        column.units(),
        true,
        treated,
        labels,
        rates,
        levels,
        i -> found.isOffTarget(rates[i]),
        unlogged,
        ratesAway);
  }

  /** A point's treatment or, where the rate varies continuously, its rate. */
  String level(int point) {
    return isContinuous() ? Decimals.exact(rates[point]) : labels[point];
  }

  /** A treatment as a fact's value. */
  Object worded(String level) {
    OptionalDouble rate = Decimals.parse(level);
    return namedByRate && rate.isPresent() && units.unit() != null
        ? Quantity.of(rate.getAsDouble(), units.unit())
        : Fact.of("layout.name", "name", level);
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
