package org.windrow.trial.decision;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.Prices;
import org.windrow.model.job.Task;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.text.Decimals;
import org.windrow.trial.response.WeighedSurfaces;

/**
 * What pays in a trial of two inputs: the joint best rates, and whether to leave the usual ones for
 * them.
 */
public final class JointDecision {
  private final Task.JointAdvice advice;
  private final WeighedSurfaces surfaces;
  private final List<LayoutSummary> layouts;
  private final Prices prices;
  private final List<BestRate> bestRates;
  private final double[] advised;

  /** The advice must have prices. */
  public JointDecision(
      Task.JointAdvice advice, WeighedSurfaces surfaces, List<LayoutSummary> layouts) {
    this.advice = advice;
    this.surfaces = surfaces;
    this.layouts = layouts;
    prices = requireNonNull(advice.prices());
    double[] costs = Stats.tabulate(2, input -> price(input) / prices.grain().value());
    bestRates = surfaces.bestRates(costs);
    advised =
        Stats.tabulate(
            2,
            input ->
                keepsUsual(input)
                    ? usual(input)
                    : rounded(
                        input,
                        keepsUsual(1 - input)
                            ? surfaces.bestRate(input, usual(1 - input), costs)
                            : bestRates.get(input).rate()));
  }

  private double price(int input) {
    return requireNonNull(advice.inputs().get(input).price());
  }

  private double usual(int input) {
    return requireNonNull(advice.inputs().get(input).usualRate());
  }

  /** As with one input, what the grower does today stands until the evidence is against it. */
  private boolean keepsUsual(int input) {
    if (advice.inputs().get(input).usualRate() == null) {
      return false;
    }
    double nearest =
        Math.max(surfaces.lowest(input), Math.min(surfaces.highest(input), usual(input)));
    boolean tooLow = nearest < least(input) && surfaces.p(input) < Options.LEVEL;
    return layouts.get(input).confounded() != null || !(tooLow || nearest > most(input));
  }

  private double[] options(int input) {
    return DoubleStream.concat(
            Options.round(surfaces.lowest(input), surfaces.highest(input)),
            DoubleStream.of(surfaces.lowest(input), surfaces.highest(input)))
        .sorted()
        .toArray();
  }

  private double rounded(int input, double rate) {
    return Arrays.stream(options(input))
        .reduce((a, b) -> Math.abs(b - rate) < Math.abs(a - rate) ? b : a)
        .orElseThrow();
  }

  /** The lower end of the best rate's interval, rounded. */
  public double least(int input) {
    return rounded(input, bestRates.get(input).lower());
  }

  public double most(int input) {
    return rounded(input, bestRates.get(input).upper());
  }

  public BestRate bestRate(int input) {
    return bestRates.get(input);
  }

  public double[] advised() {
    return advised;
  }

  /** Of one pair of rates over another. */
  public Effect profit(double[] from, double[] to) {
    return Options.profit(
        surfaces.gain(from, to),
        price(0) * (to[0] - from[0]) + price(1) * (to[1] - from[1]),
        prices,
        surfaces.freedom());
  }

  /** Over its lowest rate, with the other input as advised. */
  private Effect profit(int input, double rate) {
    return profit(
        Stats.tabulate(2, k -> k == input ? surfaces.lowest(k) : advised[k]),
        Stats.tabulate(2, k -> k == input ? rate : advised[k]));
  }

  /** The advised rate of one input. */
  public DecisionSummary.Choice choice(int input) {
    return new DecisionSummary.Choice(
        Decimals.exact(advised[input]),
        advised[input],
        profit(input, advised[input]),
        List.of(Decimals.exact(least(input)), Decimals.exact(most(input))));
  }

  /**
   * One input's part, in the form that a trial of one input gives it. A table of plots has no
   * cells.
   */
  public Document document(int input, Optional<Grid> cells) {
    DecisionSummary.Choice choice = choice(input);
    double[] options = options(input);
    Document decision =
        Document.of(
                new DecisionSummary(
                    layouts.get(input).crs(),
                    cells.map(Grid::cellSize).orElse(0.0),
                    new Prices(
                        prices.grain(), Quantity.of(price(input), Unit.NONE), prices.currency()),
                    1000 * price(input) / prices.grain().value(),
                    Decimals.exact(surfaces.lowest(input)),
                    choice,
                    Map.of(),
                    FixedEffects.effect(0, 0, 1),
                    DecisionSummary.Prescription.UNIFORM,
                    layouts.get(input).warnings()))
            .with(
                Decision.PROFIT_CURVE,
                Decision.profitCurve(
                    Arrays.stream(options).mapToObj(Decimals::exact).toList(),
                    Arrays.stream(options).mapToObj(rate -> profit(input, rate)).toList()));
    return cells
        .map(
            grid -> {
              Table table = grid.table();
              Map.of(
                      "best",
                      rounded(input, bestRates.get(input).rate()),
                      "prescribed",
                      advised[input])
                  .entrySet()
                  .stream()
                  .sorted(Map.Entry.comparingByKey())
                  .forEach(
                      map -> {
                        double profit = profit(input, map.getValue()).estimate();
                        table
                            .with(
                                map.getKey(),
                                Collections.nCopies(grid.size(), Decimals.exact(map.getValue()))
                                    .toArray(String[]::new))
                            .with(
                                map.getKey() + "Profit",
                                Stats.tabulate(grid.size(), cell -> profit));
                      });
              return decision.with(Names.PROFIT, table);
            })
        .orElse(decision);
  }
}
