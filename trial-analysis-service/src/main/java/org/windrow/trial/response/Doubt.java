package org.windrow.trial.response;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.windrow.model.result.Effect;

/**
 * How far one source of error may move a sum at 95%. Each side is kept apart, since an interval
 * under blur is skewed and a premium has corners.
 *
 * @param correlation with the first of the errors that it is added to
 */
record Doubt(double below, double above, double se, double correlation) {

  /** Takes the sum as a function of the estimate's error, and that error's correlation. */
  static Doubt through(DoubleUnaryOperator sum, Effect effect, double correlation) {
    double middle = sum.applyAsDouble(0);
    double low = sum.applyAsDouble(effect.lower() - effect.estimate()) - middle;
    double high = sum.applyAsDouble(effect.upper() - effect.estimate()) - middle;
    double below = Math.max(0, -Math.min(low, high));
    double above = Math.max(0, Math.max(low, high));
    double width = effect.upper() - effect.lower();
    return new Doubt(
        below,
        above,
        width > 0 ? effect.se() * (below + above) / width : 0,
        Math.signum(high - low) * correlation);
  }

  double reach() {
    return (below + above) / 2;
  }

  /** The others are taken to have nothing in common but what they share with this one. */
  Doubt plus(List<Doubt> others) {
    return new Doubt(
        total(others, Doubt::below), total(others, Doubt::above), total(others, Doubt::se), 0);
  }

  private double total(List<Doubt> others, ToDoubleFunction<Doubt> size) {
    double shared = size.applyAsDouble(this);
    double apart = 0;
    for (Doubt other : others) {
      double own = size.applyAsDouble(other);
      shared += other.correlation * own;
      apart += Math.max(0, 1 - other.correlation * other.correlation) * own * own;
    }
    return Math.sqrt(shared * shared + apart);
  }
}
