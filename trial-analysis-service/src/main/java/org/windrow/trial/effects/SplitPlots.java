package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.trial.design.TrialPoints;

/**
 * The two errors of a split-plot trial: that of a main plot, and that of a plot within it. Their
 * variances come from the analysis of variance (Henderson's third method), and the gains from
 * generalised least squares. A balanced trial so has the classical estimates and standard errors.
 */
final class SplitPlots {
  private static final double NEGLIGIBLE = 1e-9;

  private SplitPlots() {}

  /**
   * Takes each input's records. Empty if they have no main plots, or leave no error within them.
   */
  static Optional<EffectsModel.Fit> fit(EffectsModel model, List<TrialPoints> inputs) {
    return inputs.stream()
        .flatMap(input -> input.mainPlots().stream())
        .findFirst()
        .flatMap(mainPlots -> fit(model, inputs, mainPlots.members()));
  }

  private static Optional<EffectsModel.Fit> fit(
      EffectsModel model, List<TrialPoints> inputs, List<int[]> mainPlots) {
    double[] yields = Stats.centred(inputs.get(0).yields());
    List<double[]> design = model.design();
    List<double[]> all = basis(design);
    List<double[]> inside =
        basis(design.stream().map(column -> within(mainPlots, column)).toList());
    int withinFreedom = yields.length - mainPlots.size() - inside.size();
    int mainFreedom = yields.length - all.size() - withinFreedom;
    boolean onMainPlots = inputs.stream().anyMatch(input -> isSameWithin(mainPlots, input));
    if (onMainPlots && mainFreedom < 1) {
      throw InputException.of("layout.main-plots-unreplicated").about("mainPlot");
    }
    double total = squares(less(all, yields));
    if (withinFreedom < 1 || total == 0) {
      return Optional.empty();
    }
    double variance =
        Math.max(NEGLIGIBLE * total, squares(less(inside, within(mainPlots, yields))))
            / withinFreedom;
    double spread =
        yields.length
            - all.stream()
                .mapToDouble(
                    column ->
                        mainPlots.stream()
                            .mapToDouble(
                                plots ->
                                    Math.pow(Arrays.stream(Stats.select(column, plots)).sum(), 2))
                            .sum())
                .sum();
    double ratio = mainFreedom < 1 ? 0 : (total / variance - withinFreedom - mainFreedom) / spread;
    // Only main plots of one size can be less alike within than among themselves.
    int size = mainPlots.get(0).length;
    double least =
        mainPlots.stream().allMatch(plots -> plots.length == size)
            ? (Math.sqrt(NEGLIGIBLE) - 1) / size
            : 0;
    EffectsModel.Fit fit =
        model.under(innovations(mainPlots, yields.length, Math.max(least, ratio)));
    // All gains share one number of degrees of freedom, so it is that of the weaker stratum.
    double freedom = onMainPlots ? mainFreedom : withinFreedom;
    return Optional.of(fit.withFreedom(freedom));
  }

  /**
   * The terms of a second factor, which would otherwise count as error. Each sums to zero over its
   * levels.
   */
  static List<double[]> factorTerms(TrialPoints trial) {
    if (trial.mainPlots().isEmpty() || !trial.table().hasTexts("factor")) {
      return List.of();
    }
    String[] factor = trial.table().textColumn("factor");
    String[] own = trial.treatments();
    List<double[]> ofFactor = contrasts(factor);
    List<double[]> ofOwn = contrasts(own);
    List<double[]> terms = new ArrayList<>(ofFactor);
    if (Groups.byKey(own.length, i -> List.of(own[i], factor[i])).count()
        == (ofFactor.size() + 1) * (ofOwn.size() + 1)) {
      ofFactor.forEach(one -> ofOwn.forEach(other -> terms.add(Stats.times(one, other))));
    }
    return terms;
  }

  private static List<double[]> contrasts(String[] names) {
    Groups levels = Groups.byKey(names.length, i -> names[i]);
    return IntStream.range(1, levels.count())
        .mapToObj(
            level ->
                Stats.tabulate(
                    names.length, i -> (levels.of()[i] == level ? 1 : 0) - 1.0 / levels.count()))
        .toList();
  }

  private static boolean isSameWithin(List<int[]> mainPlots, TrialPoints input) {
    String[] names = input.treatments();
    double[] rates = input.table().numbersOrNaN("rate");
    return mainPlots.stream()
        .allMatch(
            plots ->
                Arrays.stream(plots)
                    .allMatch(
                        i ->
                            names[i].isEmpty()
                                ? rates[i] == rates[plots[0]]
                                : names[i].equals(names[plots[0]])));
  }

  /**
   * Each plot less what those before it in its main plot predict. The ratio is of the two
   * variances.
   */
  private static Innovations innovations(List<int[]> mainPlots, int size, double ratio) {
    int[][] members = new int[size][];
    double[][] contrasts = new double[size][];
    double[] weights = new double[size];
    for (int[] plots : mainPlots) {
      for (int k = 0; k < plots.length; k++) {
        members[plots[k]] = Arrays.copyOf(plots, k + 1);
        contrasts[plots[k]] = new double[k + 1];
        Arrays.fill(contrasts[plots[k]], -ratio / (1 + k * ratio));
        contrasts[plots[k]][k] = 1;
        weights[plots[k]] = Math.sqrt((1 + k * ratio) / (1 + (k + 1) * ratio));
      }
    }
    return new Innovations(members, contrasts, weights);
  }

  private static double[] within(List<int[]> mainPlots, double[] values) {
    double[] left = values.clone();
    for (int[] plots : mainPlots) {
      double mean = Stats.mean(Stats.select(values, plots));
      Arrays.stream(plots).forEach(i -> left[i] -= mean);
    }
    return left;
  }

  /** Orthonormal columns that span the given ones. */
  private static List<double[]> basis(List<double[]> columns) {
    List<double[]> basis = new ArrayList<>();
    for (double[] column : columns) {
      double[] left = less(basis, column);
      double squares = squares(left);
      if (squares > NEGLIGIBLE * Math.max(NEGLIGIBLE, squares(column))) {
        basis.add(Arrays.stream(left).map(value -> value / Math.sqrt(squares)).toArray());
      }
    }
    return basis;
  }

  private static double[] less(List<double[]> basis, double[] column) {
    double[] left = column.clone();
    basis.forEach(
        unit -> Cholesky.addScaled(-Stats.dot(unit, left), unit, 0, left, 0, left.length));
    return left;
  }

  private static double squares(double[] values) {
    return Stats.dot(values, values);
  }
}
