package org.windrow.trial.gwr;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.windrow.model.data.Table;

/** The fitted line and its uncertainty at each of some targets. NaN marks a masked one. */
record ResponseMap(
    double[] intercepts,
    double[] responses,
    double[] ses,
    double[] independentSes,
    double[] p,
    double[] pAdjusted) {
  static ResponseMap of(
      LocalLines lines,
      IntPredicate shown,
      IntToDoubleFunction response,
      IntToDoubleFunction variance,
      IntToDoubleFunction independentVariance) {
    Function<IntToDoubleFunction, double[]> masked =
        value -> lines.each(i -> shown.test(i) ? value.applyAsDouble(i) : Double.NaN);
    double[] responses = masked.apply(response);
    double[] ses = masked.apply(i -> Math.sqrt(variance.applyAsDouble(i)));
    double[] p = masked.apply(i -> Erf.erfc(Math.abs(responses[i]) / ses[i] / Math.sqrt(2)));
    return new ResponseMap(
        masked.apply(i -> lines.intercept(i, responses[i])),
        responses,
        ses,
        masked.apply(i -> Math.sqrt(independentVariance.applyAsDouble(i))),
        p,
        benjaminiHochberg(p));
  }

  /** The p-values adjusted for the false discovery rate, over those that are not NaN. */
  static double[] benjaminiHochberg(double[] p) {
    int[] order =
        IntStream.range(0, p.length)
            .filter(i -> !Double.isNaN(p[i]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> p[i]))
            .mapToInt(i -> i)
            .toArray();
    double[] adjusted = p.clone();
    double least = 1;
    for (int rank = order.length; rank > 0; rank--) {
      least = Math.min(least, p[order[rank - 1]] * order.length / rank);
      adjusted[order[rank - 1]] = least;
    }
    return adjusted;
  }

  double[] unmaskedResponses() {
    return Arrays.stream(responses).filter(Double::isFinite).toArray();
  }

  Table addTo(Table table) {
    return table
        .with("intercept", intercepts)
        .with("response", responses)
        .with("responseSe", ses)
        .with("p", p)
        .with("pAdjusted", pAdjusted)
        .with("responseSeIndependent", independentSes);
  }
}
