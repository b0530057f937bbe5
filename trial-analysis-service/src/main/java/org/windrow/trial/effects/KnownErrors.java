package org.windrow.trial.effects;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.windrow.spatial.Stats;

/**
 * Errors whose covariance is known, and a fit that may weigh them by another. Neither is evened.
 *
 * @param actual makes the errors independent, with variance 1
 */
record KnownErrors(Innovations actual, Innovations assumed) {
  /** What placebos would find in a fit of these whitened columns. */
  Placebos.Calibration calibration(GroundTerms fixed, List<double[]> terms, int plotFreedom) {
    if (actual.equals(assumed)) {
      return new Placebos.Calibration(1, plotFreedom, new double[0]);
    }
    double[] apart =
        Regression.fit(fixed, terms.subList(1, terms.size()), terms.get(0))
            .orElseThrow()
            .residuals();
    return Placebos.Calibration.foreseen(variance(apart) / Stats.dot(apart, apart), plotFreedom);
  }

  /** Of the product of a whitened column with the whitened errors. */
  double variance(double[] white) {
    int[][] members = actual.members();
    double[] onStations = new double[white.length];
    int[] dependants = new int[white.length];
    for (int i = 0; i < white.length; i++) {
      for (int k = 0; k < members[i].length; k++) {
        onStations[assumed.members()[i][k]] += assumed.contrasts()[i][k] * white[i];
        dependants[members[i][k]]++;
      }
    }
    // Back substitution: a station's share is settled once all that depend on it have passed on
    // theirs.
    Deque<Integer> settled = new ArrayDeque<>();
    Arrays.stream(Stats.where(white.length, i -> dependants[i] == 1)).forEach(settled::add);
    double variance = 0;
    while (!settled.isEmpty()) {
      int station = settled.remove();
      double[] contrast = actual.contrasts()[station];
      double onInnovation = onStations[station] / contrast[contrast.length - 1];
      variance += onInnovation * onInnovation;
      for (int k = 0; k < contrast.length - 1; k++) {
        int earlier = members[station][k];
        onStations[earlier] -= contrast[k] * onInnovation;
        if (--dependants[earlier] == 1) {
          settled.add(earlier);
        }
      }
    }
    return variance;
  }
}
