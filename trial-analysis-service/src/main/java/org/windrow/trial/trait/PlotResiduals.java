package org.windrow.trial.trait;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.trial.design.TrialPoints;

/** How far each plot's mean lies from what its treatments and its block explain. */
final class PlotResiduals {
  private static final int CLASSES_OF_A_CONTINUOUS_RATE = 5;
  private static final int SWEEPS = 10;

  /** Fewer spare plots than this say nothing of a correlation. */
  private static final int LEAST_FREEDOM = 3;

  private final List<int[]> plots;
  private final double[] weights;
  private final List<Groups> factors = new ArrayList<>();

  /** Takes each input's points, which are the same readings in the same order. */
  PlotResiduals(List<TrialPoints> inputs) {
    List<int[]> plotOf = inputs.stream().map(input -> input.plots().of()).toList();
    plots =
        Groups.byKey(inputs.get(0).size(), i -> plotOf.stream().map(own -> own[i]).toList())
            .members();
    weights = plots.stream().mapToDouble(plot -> plot.length).toArray();
    for (TrialPoints input : inputs) {
      int[] levels = levels(input).of();
      factors.add(Groups.byKey(plots.size(), plot -> levels[plots.get(plot)[0]]));
    }
    String[] blocks = inputs.get(0).table().textsOrEmpty("block");
    factors.add(Groups.byKey(plots.size(), plot -> blocks[plots.get(plot)[0]]));
  }

  /** The treatments, or equal classes of a continuous rate. */
  static Groups levels(TrialPoints input) {
    if (!input.layout().treatments().isEmpty()) {
      String[] names = input.treatments();
      return Groups.byKey(names.length, i -> names[i]);
    }
    double[] rates = input.rates();
    double[] limits =
        Stats.tabulate(
            CLASSES_OF_A_CONTINUOUS_RATE - 1,
            k -> Stats.quantile(rates, (k + 1.0) / CLASSES_OF_A_CONTINUOUS_RATE));
    return Groups.byKey(
        rates.length, i -> Arrays.stream(limits).filter(limit -> rates[i] > limit).count());
  }

  /** Between the residuals of two values of each reading; 0 where the plots cannot show it. */
  double correlation(double[] first, double[] second) {
    int freedom = plots.size() - 1 - factors.stream().mapToInt(factor -> factor.count() - 1).sum();
    if (freedom < LEAST_FREEDOM) {
      return 0;
    }
    double[] a = of(first);
    double[] b = of(second);
    double correlation = Stats.dot(a, b) / Math.sqrt(Stats.dot(a, a) * Stats.dot(b, b));
    return Double.isFinite(correlation) ? correlation : 0;
  }

  /** Scaled by the root of each plot's readings. */
  private double[] of(double[] values) {
    double[] left =
        plots.stream().mapToDouble(plot -> Stats.mean(Stats.select(values, plot))).toArray();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (Groups factor : factors) {
        for (int[] members : factor.members()) {
          double[] own = Stats.select(weights, members);
          double mean = Stats.dot(own, Stats.select(left, members)) / Arrays.stream(own).sum();
          Arrays.stream(members).forEach(plot -> left[plot] -= mean);
        }
      }
    }
    return Stats.tabulate(left.length, plot -> left[plot] * Math.sqrt(weights[plot]));
  }
}
