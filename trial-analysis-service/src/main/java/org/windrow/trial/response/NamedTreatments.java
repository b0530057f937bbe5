package org.windrow.trial.response;

import java.util.List;
import java.util.stream.IntStream;
import org.windrow.model.result.Effect;

/** Treatments that are names, each of which stands on its own. */
final class NamedTreatments extends Response {
  private final Gains gains;

  NamedTreatments(Gains gains) {
    super(gains, List.of(InputLevels.of(gains)));
    this.gains = gains;
  }

  @Override
  public Effect gain(double[] from, List<double[]> to, double[] shares) {
    double[] ofLevels = new double[gains.names().size()];
    IntStream.range(0, shares.length).forEach(k -> ofLevels[(int) to.get(k)[0]] += shares[k]);
    return gains.ofShares(ofLevels, (int) from[0]);
  }

  @Override
  public Effect gain(double[] from, double[] to) {
    return gains.ofAny((int) to[0], (int) from[0]);
  }

  @Override
  public double mean(double[] from, double[] to) {
    List<Double> overall = gains.summary().overall().gains();
    return overall.get((int) to[0]) - overall.get((int) from[0]);
  }

  @Override
  public double freedom() {
    return gains.summary().freedom();
  }
}
