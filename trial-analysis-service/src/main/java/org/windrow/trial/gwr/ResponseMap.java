package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.special.Erf;
import org.windrow.model.data.Table;
import org.windrow.model.runtime.Parallel;

/** One quantity and its uncertainty at each of some targets. NaN marks a masked one. */
record ResponseMap(
    double[] estimates, double[] ses, double[] independentSes, double[] p, double[] pAdjusted) {
  static ResponseMap of(
      int size,
      IntPredicate shown,
      IntToDoubleFunction estimate,
      IntToDoubleFunction variance,
      IntToDoubleFunction independentVariance) {
    Function<IntToDoubleFunction, double[]> masked =
        value ->
            Parallel.tabulate(
                size,
                i ->
                    shown.test(i) && variance.applyAsDouble(i) > 0
                        ? value.applyAsDouble(i)
                        : Double.NaN);
    double[] estimates = masked.apply(estimate);
    double[] ses = masked.apply(i -> Math.sqrt(variance.applyAsDouble(i)));
    double[] p = masked.apply(i -> Erf.erfc(Math.abs(estimates[i]) / ses[i] / Math.sqrt(2)));
    return new ResponseMap(
        estimates,
        ses,
        masked.apply(i -> Math.sqrt(independentVariance.applyAsDouble(i))),
        p,
        benjaminiHochberg(p));
  }

  /** The p-values adjusted for the false discovery rate, over those that are not NaN. */
  static double[] benjaminiHochberg(double[] p) {
    double[] sorted = Arrays.stream(p).filter(value -> !Double.isNaN(value)).sorted().toArray();
    double[] adjusted = new double[sorted.length];
    double least = 1;
    for (int rank = sorted.length; rank > 0; rank--) {
      least = Math.min(least, sorted[rank - 1] * sorted.length / rank);
      adjusted[rank - 1] = least;
    }
    return Arrays.stream(p)
        .map(value -> Double.isNaN(value) ? value : adjusted[Arrays.binarySearch(sorted, value)])
        .toArray();
  }

  /** As the main response. */
  void addTo(Table table) {
    table
        .with("response", estimates)
        .with("responseSe", ses)
        .with("p", p)
        .with("pAdjusted", pAdjusted)
        .with("responseSeIndependent", independentSes);
  }

  void addTo(Table table, String name) {
    table.with(name, estimates).with(name + ".se", ses).with(name + ".pAdjusted", pAdjusted);
  }
}
