package org.windrow.trial.design;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.job.Task;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/**
 * The column that tells a trial's treatments apart, and that of their rates. They may be the same.
 *
 * @param rates absent if the treatments are only names
 */
record TreatmentColumn(String name, @Nullable String rates, RateUnits units) {
  /** Nobody writes a rate as 0339 or 12E3. */
  private static final Pattern CODE = Pattern.compile("0\\d+|\\d+[eE]\\d+");

  private static final double FROM_A_TARGET_SHARE_OF_RANGE = 0.35;

  static TreatmentColumn of(
      Task.LayOutTrial task, TrialColumns columns, Map<String, Document> inputs) {
    boolean unnamed = task.rate() == null && task.treatment() == null;
    String name =
        requireNonNullElse(
            task.treatment(),
            requireNonNullElse(
                task.rate(),
                columns.has("treatment") || !columns.has("rate") ? "treatment" : "rate"));
    String[] all = columns.texts(name, "rate", "treatment");
    List<String> labels = Arrays.stream(all).filter(label -> !label.isEmpty()).distinct().toList();
    boolean numbers = labels.stream().allMatch(label -> Decimals.parse(label).isPresent());
    boolean codes = numbers && task.rate() == null && !name.equals("rate") && areCodes(labels);
    String rates =
        task.rate() != null
            ? task.rate()
            : codes
                ? null
                : unnamed && columns.has("rate") ? "rate" : numbers && !task.named() ? name : null;
    TreatmentColumn names =
        new TreatmentColumn(name, null, new RateUnits(task.rateUnit(), null, 1));
    if (rates == null) {
      return names;
    }
    TreatmentColumn given = new TreatmentColumn(name, rates, RateUnits.of(task, rates, inputs));
    if (given.holdsRates() || !numbers) {
      return given;
    }
    double[] logged = columns.numbers(rates, "rate", null);
    // Treatments that are numbered from 1 are not at the rates 1, 2 and 3.
    return areTargets(all, logged)
        ? given
        : Stats.isConstant(Stats.finite(logged))
            ? names
            : new TreatmentColumn(rates, rates, given.units);
  }

  /** Also where only their spelling tells two apart, as with 1.1 and 1.10. */
  private static boolean areCodes(List<String> labels) {
    double[] fractions =
        labels.stream()
            .mapToDouble(Double::parseDouble)
            .filter(number -> !Decimals.isWhole(number))
            .toArray();
    return labels.stream().anyMatch(CODE.asMatchPredicate())
        || (labels.size() <= TreatmentTerms.MOST_TREATMENTS
            && Arrays.stream(fractions).distinct().count() < fractions.length);
  }

  private static boolean areTargets(String[] labels, double[] logged) {
    int[] known = Stats.where(labels.length, i -> !labels[i].isEmpty() && !Double.isNaN(logged[i]));
    if (known.length == 0) {
      return true;
    }
    double[] rates = Stats.select(logged, known);
    double[] misses =
        Arrays.stream(known)
            .mapToDouble(i -> Math.abs(Double.parseDouble(labels[i]) - logged[i]))
            .toArray();
    return Stats.quantile(misses, 0.75)
        <= FROM_A_TARGET_SHARE_OF_RANGE
            * (Stats.quantile(rates, 0.99) - Stats.quantile(rates, 0.01));
  }

  boolean holdsRates() {
    return name.equals(rates);
  }

  /** A cell as a treatment's name. A target rate is written the one way. */
  String label(String cell) {
    OptionalDouble target = rates == null ? OptionalDouble.empty() : Decimals.parse(cell);
    return target.isPresent() ? Decimals.exact(target.getAsDouble()) : cell;
  }
}
