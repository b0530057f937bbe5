package org.windrow.trial.design;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.input.InputException;
import org.windrow.model.result.LayoutSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.text.Decimals;

/**
 * The columns by which treatment enters a regression.
 *
 * @param baseline the control, or the rate from which gains are measured
 * @param at the columns' values under a treatment, or a rate written out
 */
public record TreatmentTerms(
    List<String> names, List<double[]> columns, String baseline, Function<String, double[]> at) {
  public static final int MOST_LOCAL_TREATMENTS = 8;
  static final int MOST_TREATMENTS = 50;

  /** An indicator for each treatment but the control. */
  public static TreatmentTerms ofLevels(TrialPoints trial) {
    requireFew(trial);
    List<String> levels = trial.levels();
    String control = trial.control();
    List<String> others = levels.stream().filter(level -> !level.equals(control)).toList();
    String[] own = trial.treatments();
    return new TreatmentTerms(
        others,
        others.stream()
            .map(level -> Stats.tabulate(own.length, i -> own[i].equals(level) ? 1 : 0))
            .toList(),
        control,
        level -> Stats.tabulate(others.size(), k -> others.get(k).equals(level) ? 1 : 0));
  }

  /** Refuses more treatments than can each have a column. */
  public static void requireFew(TrialPoints trial) {
    int count = trial.layout().treatments().size();
    if (count > MOST_TREATMENTS) {
      throw InputException.of("layout.too-many-treatments", "count", count, "most", MOST_TREATMENTS)
          .about("treatment");
    }
  }

  /** The rate and perhaps its square. */
  public static TreatmentTerms ofRate(TrialPoints trial, boolean quadratic) {
    double[] rates = trial.rates();
    if (quadratic && trial.layout().treatments().size() == 2) {
      throw InputException.of("layout.quadratic-of-two");
    }
    int degree = quadratic ? 2 : 1;
    String control =
        trial.givenControl() == null || trial.layout().treatments().isEmpty()
            ? ""
            : trial.control();
    double baseline =
        trial.layout().treatments().stream()
            .filter(treatment -> treatment.name().equals(control))
            .mapToDouble(treatment -> requireNonNull(treatment.rate()))
            .findFirst()
            .orElse(rateRange(trial)[0]);
    return new TreatmentTerms(
        List.of("response", "curvature").subList(0, degree),
        IntStream.rangeClosed(1, degree)
            .mapToObj(power -> Stats.tabulate(rates.length, i -> Math.pow(rates[i], power)))
            .toList(),
        Decimals.exact(baseline),
        rate -> Stats.tabulate(degree, k -> Math.pow(Double.parseDouble(rate), k + 1)));
  }

  /** The lowest and highest rate tried, without a spreader's brief excursions. */
  public static double[] rateRange(TrialPoints trial) {
    double[] targets =
        trial.layout().treatments().stream()
            .mapToDouble(treatment -> requireNonNull(treatment.rate()))
            .toArray();
    if (targets.length > 0) {
      return new double[] {Stats.min(targets), Stats.max(targets)};
    }
    double[] rates = trial.rates();
    double stray = trial.layout().design() == LayoutSummary.Design.PLOTS ? 1e-12 : 0.01;
    return DoubleStream.of(stray, 1 - stray)
        .map(share -> Decimals.significant(Stats.quantile(rates, share), 4))
        .toArray();
  }

  /** The contrast of a treatment with the baseline. */
  public double[] gain(String treatment) {
    return FixedEffects.less(at.apply(treatment), at.apply(baseline));
  }

  /** The intercept, and these terms and the covariates about their means. */
  public List<double[]> centredDesign(TrialPoints trial) {
    return Stream.of(
            Stream.of(trial.ones()),
            columns.stream().map(Stats::centred),
            trial.covariates().values().stream())
        .flatMap(some -> some)
        .toList();
  }
}
