package org.windrow.trial.response;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/** Turns yield and doses into money for a hectare. No other part of an analysis reads a price. */
public final class Profits {
  private final Response response;
  private final List<Prices> prices;
  private final List<LayoutSummary> layouts;
  private final double perTonne;

  /** On a hectare, of a rate of 1 or of any named treatment but the control. */
  private final double[] costs;

  private Profits(
      Response response, List<Prices> prices, List<LayoutSummary> layouts, boolean controlGiven) {
    this.response = response;
    this.prices = prices;
    this.layouts = layouts;
    perTonne = prices.get(0).perTonne(layouts.get(0).crop());
    costs =
        Stats.tabulate(
            prices.size(),
            k -> {
              InputLevels levels = response.inputs().get(k);
              return levels.numeric()
                  ? levels.resolve(() -> ofRate(prices.get(k), layouts.get(k)))
                  : ofTreatment(prices.get(k), levels, controlGiven);
            });
  }

  /**
   * Empty without prices, and for a layer that is no yield.
   *
   * @throws InputException with a question, where a cost would have to be guessed
   */
  public static Optional<Profits> of(
      Response response, AdviceSettings settings, List<LayoutSummary> layouts) {
    List<Prices> prices =
        settings.inputs().stream().flatMap(input -> Stream.ofNullable(input.prices())).toList();
    return prices.isEmpty() || !response.unit().equals(LayerKind.YIELD.unit())
        ? Optional.empty()
        : Optional.of(new Profits(response, prices, layouts, settings.controlGiven()));
  }

  private static double ofRate(Prices prices, LayoutSummary layout) {
    layout.requireClear(requireNonNull(prices.input()), "prices", "input");
    return prices.perRate(layout.requireRateUnit());
  }

  private static double ofTreatment(Prices prices, InputLevels levels, boolean controlGiven) {
    double cost = prices.perTreatedHectare();
    if (cost > 0 && !controlGiven && levels.lacksControl()) {
      List<String> names = levels.names();
      throw InputException.of("verdict.which-control", "names", names).asking(names, "control");
    }
    return cost;
  }

  /** What some yield is worth. */
  public double worth(double yield) {
    return perTonne * yield;
  }

  /** For each input, the yield that pays for a rate of 1. */
  double[] priceRatios() {
    return Stats.tabulate(costs.length, input -> costs[input] / perTonne);
  }

  /** As bare numbers: of a tonne, and of one of what the rate counts or of a treated hectare. */
  public Prices plain(int input) {
    return new Prices(
        Quantity.of(perTonne, Unit.NONE),
        Quantity.of(priceOfOne(input), Unit.NONE),
        prices.get(input).money(0, Unit.NONE).currency());
  }

  private double priceOfOne(int input) {
    LayoutSummary layout = layouts.get(input);
    Unit one = layout.numeric() ? layout.requireRateUnit().counted() : Unit.HECTARE;
    return requireNonNull(prices.get(input).input()).in(Unit.MONEY.per(one));
  }

  /** The kilograms of grain that pay for that one. */
  public double breakEvenRatio(int input) {
    return 1000 * priceOfOne(input) / perTonne;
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
      cost += costs[input] * (levels.numeric() ? more : more == 0 ? 0 : 1);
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
