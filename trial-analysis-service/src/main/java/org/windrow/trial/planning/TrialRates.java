package org.windrow.trial.planning;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import org.windrow.fact.Fact;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.result.PlotsSummary;
import org.windrow.quantity.Dimension;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;
import org.windrow.trial.effects.DesignPrecision;
import org.windrow.trial.footprint.Applicators;

/**
 * The rates at which a plan tries an input, and how a typical crop would answer them: along a
 * parabola of profit whose top is at the usual rate.
 *
 * @param rates in rising order
 * @param limitsBorder whether {@code mostJump} holds between the border and a plot too
 */
record TrialRates(
    String id, double[] rates, Unit unit, double usual, double mostJump, boolean limitsBorder) {
  /** The usual steps, as shares of the usual rate. */
  private static final double FERTILISER_STEP = 0.2;

  private static final double SEED_STEP = 0.1;

  /**
   * The profit that is lost a whole usual rate away from the best, as a share of the yield's worth.
   */
  private static final double FERTILISER_LOSS = 0.3;

  private static final double SEED_LOSS = 0.6;

  /** A trial should notice a usual rate that is this far off. */
  private static final double SHARE_OFF = 0.25;

  static TrialRates of(PlanDescription.Input input) {
    Unit unit = unitOf(input);
    double step = unit.dimension() == Dimension.COUNT ? SEED_STEP : FERTILISER_STEP;
    double[] rates;
    if (input.rates() != null) {
      rates = input.rates().stream().mapToDouble(rate -> rate.in(unit)).sorted().toArray();
    } else {
      double usual = requireNonNull(input.usualRate()).in(unit);
      rates =
          Stats.tabulate(
              5, k -> k == 2 ? usual : Decimals.significant(usual * (1 + step * (k - 2)), 3));
    }
    double least = widestJump(rates, 1);
    Double given = Quantity.given(input.mostJump(), unit);
    if (given != null && given < least * (1 - 1e-9)) {
      throw within(
          input,
          InputException.of(
                  "plan.jump-too-small",
                  "given",
                  Quantity.of(given, unit),
                  "least",
                  Quantity.of(least, unit))
              .about("mostJump"));
    }
    return new TrialRates(
        input.id(),
        rates,
        unit,
        Quantity.or(input.usualRate(), unit, Stats.median(rates)),
        requireNonNullElse(given, widestJump(rates, rates.length / 2)),
        given != null);
  }

  /** Those of stored plots, which may have been drawn before their unit was named. */
  static TrialRates of(PlanDescription.Input input, PlotsSummary.Input drawn) {
    return new TrialRates(
        input.id(),
        Stats.unboxed(drawn.rates()),
        unitOf(input),
        drawn.usualRate(),
        drawn.mostJump(),
        input.mostJump() != null);
  }

  private static Unit unitOf(PlanDescription.Input input) {
    try {
      return input.requireUnit();
    } catch (InputException e) {
      throw within(input, e);
    }
  }

  private static InputException within(PlanDescription.Input input, InputException fault) {
    return fault.under("inputs", input.id()).at(Fact.of("plan.input", "id", input.id()));
  }

  private static double widestJump(double[] rates, int steps) {
    return Stats.max(Stats.tabulate(rates.length - steps, k -> rates[k + steps] - rates[k]));
  }

  boolean allows(double from, double to) {
    return Math.abs(from - to) <= mostJump * (1 + 1e-9);
  }

  double span() {
    return rates[rates.length - 1] - rates[0];
  }

  /**
   * The rate that the parabola is measured in. A product that is not used today has no usual rate
   * to go by.
   */
  private double scale() {
    return Math.max(usual, span() / 2);
  }

  private double loss() {
    return unit.dimension() == Dimension.COUNT ? SEED_LOSS : FERTILISER_LOSS;
  }

  /** The profit lost at a rate, as a share of the yield's worth. */
  double lossAt(double rate) {
    return Math.min(1, loss() * Math.pow((rate - usual) / scale(), 2));
  }

  /**
   * What the highest rate would gain over the lowest, as a share of the yield, if the usual rate
   * were a quarter too low.
   */
  double plausibleGain() {
    return 2 * loss() * SHARE_OFF * Math.min(1.5, span() / scale());
  }

  DesignPrecision.Input design(double[] byPlot, double meanYield) {
    return new DesignPrecision.Input(
        rates, byPlot, usual, plausibleGain() * meanYield, Applicators.of(unit));
  }
}
