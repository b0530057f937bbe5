package org.windrow.trial.response;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.windrow.model.data.Document;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Spelling;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * Turns doses into money for a hectare: yield × (grain + premium − drying) − cost. No other part of
 * an analysis reads a price.
 */
public final class Profits {
  private static final int STEPS_OF_A_TILT = 20;

  /** A parabola's level is about this much as doubtful as its rise over the whole range. */
  private static final double LEVEL_OF_A_RISE = 0.55;

  /** What a level of a trait adds to the price of a tonne. */
  private record Adjustment(Trait trait, DoubleUnaryOperator perTonne) {}

  /** What some doses earn over others, with the error of the yield and those of the traits. */
  private record Margin(double estimate, Doubt ofYield, List<Doubt> ofTraits) {}

  private final Response response;

  /** Of each input, as bare numbers. */
  private final List<Prices> prices = new ArrayList<>();

  /** For each input, what a dose costs on a hectare. That of a rate is in proportion to it. */
  private final List<DoubleUnaryOperator> costs = new ArrayList<>();

  private final List<Adjustment> adjustments = new ArrayList<>();
  private final double perTonne;

  private Profits(
      Response response,
      AdviceSettings settings,
      List<LayoutSummary> layouts,
      Map<String, Document> results) {
    this.response = response;
    perTonne = requireNonNull(settings.inputs().get(0).prices()).perTonne(layouts.get(0).crop());
    for (int k = 0; k < layouts.size(); k++) {
      InputLevels levels = response.inputs().get(k);
      Prices typed = requireNonNull(settings.inputs().get(k).prices());
      LayoutSummary layout = layouts.get(k);
      if (levels.numeric()) {
        double perRate = levels.resolve(() -> ofRate(typed, layout));
        costs.add(rate -> perRate * rate);
        prices.add(typed.plain(layout.requireRateUnit().counted(), layout.crop()));
      } else {
        prices.add(typed.plain(Unit.HECTARE, layout.crop()));
        costs.add(ofTreatments(prices.get(k), levels, layout, settings.controlGiven()));
      }
    }
    Prices shared = prices.get(0);
    if (shared.drying() != null && shared.drying().value() > 0) {
      Trait moisture = Trait.of(settings.trial(), TrialAnalysis.MOISTURE, results);
      adjustments.add(drying(moisture, shared.drying().value()));
    }
    if (shared.quality() != null) {
      Trait quality = Trait.of(settings.trial(), TrialAnalysis.QUALITY, results);
      adjustments.add(premium(quality, shared.quality().premiums()));
    }
  }

  /**
   * Takes the job's results by name. Empty without prices, and for a layer that is no yield.
   *
   * @throws InputException with a question, where a cost would have to be guessed
   */
  public static Optional<Profits> of(
      Response response,
      AdviceSettings settings,
      List<LayoutSummary> layouts,
      Map<String, Document> results) {
    return settings.inputs().get(0).prices() == null
            || !response.unit().equals(LayerKind.YIELD.unit())
        ? Optional.empty()
        : Optional.of(new Profits(response, settings, layouts, results));
  }

  private static double ofRate(Prices prices, LayoutSummary layout) {
    if (prices.costs() != null) {
      throw InputException.of("money.costs-need-names").about("prices", "costs");
    }
    layout.requireClear(requireNonNull(prices.input()), "prices", "input");
    return prices.perRate(layout.requireRateUnit());
  }

  private static DoubleUnaryOperator ofTreatments(
      Prices plain, InputLevels levels, LayoutSummary layout, boolean controlGiven) {
    List<String> names = levels.names();
    double treating = Quantity.or(plain.input(), Unit.NONE, 0);
    if (treating > 0 && !controlGiven && levels.lacksControl()) {
      throw InputException.of("verdict.which-control", "names", names).asking(names, "control");
    }
    double[] own =
        plain.costs() == null ? new double[names.size()] : ofEach(plain.costs(), names, layout);
    return dose -> own[(int) dose] + (dose == levels.baseline() ? 0 : treating);
  }

  private static double[] ofEach(
      Map<String, Quantity> costs, List<String> names, LayoutSummary layout) {
    // A treatment that had too few readings to be judged still has its cost.
    boolean allJudged =
        layout.caveats().stream()
            .noneMatch(fact -> fact.is("layout.scant") || fact.is("layout.no-reading-left"));
    for (String name : costs.keySet()) {
      if (allJudged && !names.contains(name)) {
        throw InputException.of(
                "money.cost-of-what", "name", name, "suggestion", Spelling.suggestion(name, names))
            .about("prices", "costs");
      }
    }
    List<String> lacking = names.stream().filter(name -> !costs.containsKey(name)).toList();
    if (!lacking.isEmpty()) {
      InputException question = InputException.of("money.no-cost", "names", lacking);
      lacking.forEach(name -> question.about("prices", "costs", name));
      throw question;
    }
    return names.stream().mapToDouble(name -> requireNonNull(costs.get(name)).value()).toArray();
  }

  private static Adjustment drying(Trait moisture, double perPoint) {
    Double standard = moisture.summary().standard();
    if (standard == null) {
      throw InputException.of("money.no-standard")
          .about(
              InputException.Question.FIELD,
              "layers",
              moisture.summary().layer(),
              "standardMoisture");
    }
    return new Adjustment(moisture, level -> -perPoint * Math.max(0, level - standard));
  }

  private static Adjustment premium(Trait quality, List<Prices.Premium> given) {
    List<Prices.Premium> steps =
        given.stream().sorted(Comparator.comparing(Prices.Premium::at)).toList();
    double[] at = steps.stream().mapToDouble(Prices.Premium::at).toArray();
    UnivariateFunction line =
        new LinearInterpolator()
            .interpolate(at, steps.stream().mapToDouble(step -> step.premium().value()).toArray());
    return new Adjustment(
        quality, level -> line.value(Math.max(at[0], Math.min(at[at.length - 1], level))));
  }

  /** Those that change the price of a tonne. */
  public List<Trait> traits() {
    return adjustments.stream().map(Adjustment::trait).toList();
  }

  /** What a tonne that is grown under some doses brings, once it is dried and graded. */
  public double perTonne(double[] doses) {
    return perTonne
        + adjustments.stream()
            .mapToDouble(each -> each.perTonne.applyAsDouble(each.trait.level(doses)))
            .sum();
  }

  /** As bare numbers: of a tonne, and of one of what the rate counts or of a treated hectare. */
  public Prices plain(int input) {
    return prices.get(input);
  }

  /** The kilograms of grain that pay for that one. */
  public double breakEvenRatio(int input) {
    return 1000 * Quantity.or(prices.get(input).input(), Unit.NONE, 0) / perTonne;
  }

  private double cost(double[] doses) {
    return IntStream.range(0, doses.length)
        .mapToDouble(k -> costs.get(k).applyAsDouble(doses[k]))
        .sum();
  }

  /** What some doses earn over others. */
  public Effect between(double[] from, double[] to) {
    return between(from, to, each -> each.gain(from, to));
  }

  /** The same, given how to read that difference off the yield or a trait. */
  public Effect between(double[] from, double[] to, Function<Response, Effect> gain) {
    return effect(margin(from, List.of(to), new double[] {1}, gain));
  }

  /** Of several sets of doses, each on its share of the ground, over one on all of it. */
  public Effect between(double[] from, List<double[]> to, double[] shares) {
    return effect(margin(from, to, shares, each -> each.gain(from, to, shares)));
  }

  /** What some doses would earn over others if they yielded the same. */
  public Effect atEqualYield(double[] from, double[] to) {
    return between(
        from, to, each -> each.equals(response) ? new Effect(0, 0, 1, 0, 0) : each.gain(from, to));
  }

  private Effect effect(Margin margin) {
    Doubt doubt = margin.ofYield.plus(margin.ofTraits);
    return new Effect(
        margin.estimate,
        doubt.se(),
        FixedEffects.effect(margin.estimate, doubt.se(), response.freedom()).p(),
        margin.estimate - doubt.below(),
        margin.estimate + doubt.above());
  }

  /** A change in yield × price is each one's change times the middle of the other. */
  private Margin margin(
      double[] from, List<double[]> to, double[] shares, Function<Response, Effect> gain) {
    double estimate = cost(from) - Stats.dot(shares, each(to, this::cost));
    double price = perTonne;
    List<Doubt> ofTraits = new ArrayList<>();
    for (Adjustment adjustment : adjustments) {
      double[] yields = each(to, response::level);
      double treated = Stats.dot(shares, yields);
      double tonnes = (response.level(from) + treated) / 2;
      Trait trait = adjustment.trait;
      double before = trait.level(from);
      double[] after = each(to, trait::level);
      Effect change =
          trait.response() == null ? new Effect(0, 0, 1, 0, 0) : gain.apply(trait.response());
      double beyond = change.estimate() - (Stats.dot(shares, after) - before);
      // The money, if the levels lie further apart by one error and both higher by another.
      DoubleBinaryOperator earned =
          (apart, higher) -> {
            double half = (beyond + apart) / 2;
            double sum = -tonnes * adjustment.perTonne.applyAsDouble(before + higher - half);
            for (int k = 0; k < shares.length; k++) {
              sum +=
                  shares[k]
                      * (tonnes + yields[k] - treated)
                      * adjustment.perTonne.applyAsDouble(after[k] + higher + half);
            }
            return sum;
          };
      estimate += earned.applyAsDouble(0, 0);
      price +=
          (adjustment.perTonne.applyAsDouble(before - beyond / 2)
                  + Stats.dot(
                      shares,
                      Arrays.stream(after)
                          .map(level -> level + beyond / 2)
                          .map(adjustment.perTonne)
                          .toArray()))
              / 2;
      ofTraits.add(
          Doubt.through(
              error -> earned.applyAsDouble(error, 0), change, trait.summary().correlation()));
      // The middle of two means has half the error of their difference. It counts at a corner.
      ofTraits.add(Doubt.through(error -> earned.applyAsDouble(0, error / 2), change, 0));
    }
    Effect more = gain.apply(response);
    double ofMore = price;
    return new Margin(
        estimate + price * more.estimate(),
        Doubt.through(error -> ofMore * error, more, 1),
        ofTraits);
  }

  private static double[] each(List<double[]> doses, ToDoubleFunction<double[]> value) {
    return doses.stream().mapToDouble(value).toArray();
  }

  /** One for each input, or none for named treatments. */
  public List<BestRate> bestRates() {
    if (!response.inputs().get(0).numeric()) {
      return List.of();
    }
    List<double[]> levels = traitLevels();
    Payoff payoff = payoff(levels);
    List<BestRate> best = new ArrayList<>(response.bestRates(payoff));
    // A best rate may lie where a premium ends, and then moves with the trait's level alone.
    for (int k = 0; k < adjustments.size(); k++) {
      Response trait = adjustments.get(k).trait.response();
      if (trait != null) {
        Effect rise =
            trait.gain(
                response.doses(InputLevels::lowest), response.doses(InputLevels::highestSound));
        for (double end : new double[] {rise.lower(), rise.upper()}) {
          List<double[]> moved = new ArrayList<>(levels);
          double shift = LEVEL_OF_A_RISE * (end - rise.estimate());
          moved.set(k, Arrays.stream(levels.get(k)).map(level -> level + shift).toArray());
          double[] shares =
              response.best(
                  new Payoff(payoff.costs(), payoff.base(), relativePrices(moved), payoff.tilts()));
          IntStream.range(0, shares.length)
              .forEach(
                  input -> best.set(input, holding(best.get(input), rate(input, shares[input]))));
        }
      }
    }
    return best;
  }

  private static BestRate holding(BestRate best, double rate) {
    return new BestRate(best.rate(), Math.min(best.lower(), rate), Math.max(best.upper(), rate));
  }

  private double rate(int input, double share) {
    return response.inputs().get(input).rate(share);
  }

  /**
   * Whether an input is shown to pay through a trait, given the least that its best rate may be.
   */
  public boolean paysThroughATrait(int input, double leastBest) {
    return leastBest > response.inputs().get(input).lowest()
        && traits().stream().anyMatch(trait -> trait.isShown(input));
  }

  /** Of rates. */
  Payoff payoff() {
    return payoff(traitLevels());
  }

  private Payoff payoff(List<double[]> levels) {
    double[] ranges =
        Stats.tabulate(
            costs.size(),
            k -> costs.get(k).applyAsDouble(response.inputs().get(k).soundSpan()) / perTonne);
    return levels.isEmpty()
        ? Payoff.atOnePrice(ranges)
        : new Payoff(
            ranges,
            response.level(response.doses(InputLevels::lowest)),
            relativePrices(levels),
            IntStream.range(0, ranges.length).mapToObj(this::tilt).toArray(double[][]::new));
  }

  /** Of each trait, at the steps of a payoff's prices. */
  private List<double[]> traitLevels() {
    int steps = Payoff.steps(costs.size());
    Stream<double[]> grid = Stream.of(new double[costs.size()]);
    for (int k = 0; k < costs.size(); k++) {
      int input = k;
      grid =
          grid.flatMap(
              doses ->
                  IntStream.rangeClosed(0, steps)
                      .mapToObj(
                          step -> Response.with(doses, input, rate(input, (double) step / steps))));
    }
    List<double[]> all = grid.toList();
    return traits().stream().map(trait -> each(all, trait::level)).toList();
  }

  private double[] relativePrices(List<double[]> levels) {
    return Stats.tabulate(
        levels.get(0).length,
        step ->
            1
                + IntStream.range(0, levels.size())
                        .mapToDouble(
                            k -> adjustments.get(k).perTonne.applyAsDouble(levels.get(k)[step]))
                        .sum()
                    / perTonne);
  }

  /** What the traits add to the doubt of each step of one rate, at the middle of any other. */
  private double[] tilt(int input) {
    double[] middle = response.doses(levels -> levels.rate(0.5));
    IntFunction<double[]> at =
        step -> Response.with(middle, input, rate(input, (double) step / STEPS_OF_A_TILT));
    double[] tilt = new double[STEPS_OF_A_TILT + 1];
    for (int step = 1; step < tilt.length; step++) {
      double[] from = at.apply(step - 1);
      double[] to = at.apply(step);
      Margin margin = margin(from, List.of(to), new double[] {1}, each -> each.gain(from, to));
      double whole = margin.ofYield.plus(margin.ofTraits).reach();
      double ofYield = margin.ofYield.reach();
      tilt[step] =
          tilt[step - 1] + Math.sqrt(Math.max(0, whole * whole - ofYield * ofYield)) / perTonne;
    }
    return tilt;
  }
}
