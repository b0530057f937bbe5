package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * What explains a yield besides its treatments, as columns.
 *
 * @param precisions of each coefficient's normal prior about zero; 0 leaves it free
 */
record GroundTerms(List<double[]> columns, double[] precisions) {
  static GroundTerms free(List<double[]> columns) {
    return new GroundTerms(columns, new double[columns.size()]);
  }

  /** Columns whose coefficients are about this large, either way. */
  static GroundTerms within(double sd, List<double[]> columns) {
    double[] precisions = new double[columns.size()];
    Arrays.fill(precisions, 1 / (sd * sd));
    return new GroundTerms(columns, precisions);
  }

  GroundTerms and(GroundTerms more) {
    double[] both = Arrays.copyOf(precisions, size() + more.size());
    System.arraycopy(more.precisions, 0, both, size(), more.size());
    return new GroundTerms(Stream.concat(columns.stream(), more.columns.stream()).toList(), both);
  }

  /** The same priors on other columns, such as these whitened. */
  GroundTerms on(List<double[]> changed) {
    return new GroundTerms(changed, precisions);
  }

  /** For errors of this variance, where the fit takes it to be 1. */
  GroundTerms against(double variance) {
    return new GroundTerms(columns, Arrays.stream(precisions).map(own -> own * variance).toArray());
  }

  int size() {
    return columns.size();
  }
}
