package org.windrow.trial.response;

import org.windrow.model.field.ResponseSettings.Model;

/**
 * The shape of a response, which an intercept and a height complete. Rates are shares of the range
 * that was tried, from 0 to 1.
 *
 * @param bend between 0 and 1; it picks a curve of the family
 */
record Curve(Model model, double bend) {
  static final Curve LINE = new Curve(Model.LINEAR_PLATEAU, 1);

  double at(double rate) {
    return switch (model) {
      case QUADRATIC -> Math.cos(angle()) * rate + Math.sin(angle()) * 2 * rate * (1 - rate);
      case QUADRATIC_PLATEAU -> Math.min(rate, odds()) * (2 - Math.min(rate, odds()) / odds());
      case LINEAR_PLATEAU -> Math.min(rate, bend);
      case MITSCHERLICH -> -Math.expm1(-2 * rate / odds());
    };
  }

  /** With a height of either sign, half a turn holds every parabola. */
  private double angle() {
    return Math.PI * (bend - 0.5);
  }

  private double odds() {
    return bend / (1 - bend);
  }

  /** The rate that pays best at this height, where the whole range costs so much yield. */
  double best(double height, double cost) {
    double level =
        switch (model) {
          case QUADRATIC -> 0.5 - (cost / height - Math.cos(angle())) / (4 * Math.sin(angle()));
          case QUADRATIC_PLATEAU -> odds() * (1 - cost / (2 * height));
          case LINEAR_PLATEAU -> bend;
          case MITSCHERLICH -> -odds() / 2 * Math.log(cost * odds() / (2 * height));
        };
    double best = 0;
    for (double rate : new double[] {level > 0 && level < 1 ? level : 0, 1}) {
      best = height * at(rate) - cost * rate > height * at(best) - cost * best ? rate : best;
    }
    return best;
  }
}
