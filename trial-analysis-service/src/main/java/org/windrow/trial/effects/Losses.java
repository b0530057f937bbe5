package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * Tells whether patches of dead or ruined crop follow the treatments. Weighing such stations down,
 * as other wild ones are, would hide the harm that a treatment did.
 */
final class Losses {
  private static final double SHARE_OF_THE_GAINS = 0.25;

  /**
   * Both are shares of the yield.
   *
   * @param depth by which a station falls short
   * @param matters the difference that such stations make between whole treatments
   */
  private record Harm(double depth, double matters) {}

  /** Poor patches fall unevenly by chance far more often than dead ones do. */
  private static final List<Harm> HARMS = List.of(new Harm(0.7, 0.01), new Harm(0.25, 0.06));

  private Losses() {}

  /** Takes the residuals of plain least squares on the ground and the treatments. */
  static boolean differ(
      GroundTerms ground,
      List<double[]> treatments,
      double[] yields,
      double[] residuals,
      double level) {
    double usual = Stats.median(residuals);
    ToDoubleFunction<double[]> span =
        values ->
            Regression.fit(ground, treatments, values)
                .orElseThrow(EffectsModel::inseparable)
                .estimate()
                .span();
    for (Harm harm : HARMS) {
      double[] losses =
          Arrays.stream(residuals)
              .map(own -> own < usual - harm.depth() * level ? own - usual : 0)
              .toArray();
      double rest = span.applyAsDouble(FixedEffects.less(yields, losses));
      if (span.applyAsDouble(losses)
          > Math.max(harm.matters() * level, SHARE_OF_THE_GAINS * rest)) {

        return true;
      }
    }
    return false;
  }
}
