package org.windrow.trial.gwr;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.windrow.model.field.GwrSettings;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;

/** The ways to choose a bandwidth from the data. */
final class Bandwidths {
  private static final double STEP = Math.log(1.4);
  private static final int RISES_TO_STOP = 3;
  private static final double USEFUL_SPREAD = 0.5;
  private static final double SHARE_WITH_USEFUL_SPREAD = 0.9;

  private Bandwidths() {}

  /** Evans's rule, which lets a window reach across one strip of every rate. */
  static double byDesign(int rates, double stripWidth) {
    return (rates - 1) * stripWidth / 2;
  }

  /**
   * The bandwidth at which basic GWR has the least AICc. Small ones are cheap, so they go first.
   */
  static double byAicc(RateData data, GwrSettings.Kernel kernel) {
    DoubleUnaryOperator aicc =
        log ->
            BasicGwr.fit(new LocalLines(data, new Window(kernel, Math.exp(log)), data.points()))
                .aicc();
    double spacing = Math.max(PointSpacing.of(data.points()), 0.1);
    double widest = Math.log(Math.max(data.points().diameter(), spacing));
    double best = widest;
    double least = Double.POSITIVE_INFINITY;
    int rises = 0;
    for (double log = Math.log(spacing / 4);
        log < widest + STEP && rises < RISES_TO_STOP;
        log += STEP) {
      double value = aicc.applyAsDouble(log);
      if (value < least) {
        least = value;
        best = log;
        rises = 0;
      } else if (Double.isFinite(value)) {
        rises++;
      }
    }
    return Math.exp(Minimiser.between(aicc, best - STEP, best, best + STEP, 2e-3).point()[0]);
  }

  /** Widens a bandwidth until nine windows in ten hold half the trial's spread of rates. */
  static double bySpread(RateData data, GwrSettings.Kernel kernel, double start) {
    Points probes = data.points().select(Stats.sample(data.size(), 1000));
    double diameter = data.points().diameter();
    double bandwidth = start;
    for (; bandwidth < diameter; bandwidth *= 1.2) {
      LocalLines lines = new LocalLines(data, new Window(kernel, bandwidth), probes);
      if (IntStream.range(0, probes.size()).filter(i -> lines.spread(i) >= USEFUL_SPREAD).count()
          >= SHARE_WITH_USEFUL_SPREAD * probes.size()) {
        break;
      }
    }
    return bandwidth;
  }
}
