package org.windrow.trial.response;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/** Turns yield and doses into money for a hectare. No other part of an analysis reads a price. */
public final class Profits {
  private final Response response;
  private final List<Prices> prices;

  private Profits(Response response, List<Prices> prices) {
    this.response = response;
    this.prices = prices;
  }

  /** Empty without prices, and for a layer that is no yield. */
  public static Optional<Profits> of(Response response, AdviceSettings settings) {
    List<Prices> prices =
        settings.inputs().stream().flatMap(input -> Stream.ofNullable(input.prices())).toList();
    return prices.isEmpty() || !response.unit().equals(LayerKind.YIELD.unit())
        ? Optional.empty()
        : Optional.of(new Profits(response, prices));
  }

  /** What some yield is worth. */
  public double worth(double yield) {
    return prices.get(0).grain().value() * yield;
  }

  /** Of a unit of an input's rate, or of any named treatment but the control. */
  private double price(int input) {
    return prices.get(input).ofInput();
  }

  /** For each input, the yield that pays for a unit of it. */
  double[] priceRatios() {
    return Stats.tabulate(prices.size(), input -> price(input) / worth(1));
  }

  /** The kilograms of grain that pay for a unit of an input. */
  public double breakEvenRatio(int input) {
    return 1000 * price(input) / worth(1);
  }

  /** One for each input, or none for named treatments. */
  public List<BestRate> bestRates() {
    return response.bestRates(priceRatios());
  }

  private double cost(double[] doses) {
    double cost = 0;
    for (int input = 0; input < doses.length; input++) {
      InputLevels levels = response.inputs().get(input);
      double more = doses[input] - levels.baseline();
      cost += price(input) * (levels.numeric() ? more : more == 0 ? 0 : 1);
    }
    return cost;
  }

  /** What some doses earn over others. */
  public Effect between(double[] from, double[] to) {
    return between(from, to, response.gain(from, to));
  }

  /** The same, given what they gain. */
  public Effect between(double[] from, double[] to, Effect gain) {
    double cost = cost(to) - cost(from);
    double estimate = worth(gain.estimate()) - cost;
    double se = worth(gain.se());
    return new Effect(
        estimate,
        se,
        FixedEffects.effect(estimate, se, response.freedom()).p(),
        worth(gain.lower()) - cost,
        worth(gain.upper()) - cost);
  }
}
