package org.windrow.trial.response;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.ResponseSettings.Model;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.spatial.Minimiser;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.response.SurfaceFit.Term;

/**
 * Yield on two rates, with doubt about the curves' family and bends allowed for. Each surface has a
 * curve of one family for each input, and the product of those two curves. For parabolas that is
 * the product of the rates.
 */
final class WeighedSurfaces extends Response {
  private static final int BENDS = 16;
  private static final int SCANNED_BENDS = 200;
  private static final double FARTHEST_SDS = 3.5;
  private static final double EDGE = 1e-4;
  private static final int ROUNDS = 3;

  /**
   * With fewer, plots of the same rates say too little of the error, and the parabolas' misfit
   * joins in.
   */
  private static final int LEAST_PURE_FREEDOM = 5;

  private record Member(SurfaceFit fit, double weight) {}

  private final JointEffectsSummary model;
  private final SurfaceFit.Fitter fitter;

  /** The plots, or what the correlated readings are worth in plots. */
  private final double count;

  private final int coefficients;
  private final double freedom;
  private final Map<Model, ResponseSummary.Fit> families = new EnumMap<>(Model.class);
  private final List<Member> members = new ArrayList<>();

  static WeighedSurfaces of(JointEffectsSummary model, List<Model> models) {
    List<InputLevels> inputs = model.inputs().stream().map(InputLevels::of).toList();
    int before = inputs.get(0).doses().length - 1;
    return new HarmfulRates(model.overall(), model.residual(), model.freedom())
        .search(0, inputs.get(0), level -> level - 1, 2)
        .search(1, inputs.get(1), level -> level == 0 ? -1 : before + level - 1, 2)
        .choose(inputs, judged -> new WeighedSurfaces(model, judged, models));
  }

  private WeighedSurfaces(JointEffectsSummary model, List<InputLevels> inputs, List<Model> models) {
    super(model, inputs);
    this.model = model;
    fitter = new SurfaceFit.Fitter(model, inputs, model.overall());
    count = model.freedom() + model.determined() + 1 - fitter.falls().size();
    coefficients = 1 + parabolas().size();
    freedom = Gains.requireFreedom(count - coefficients);
    if (!isBent(0) && !isBent(1)) {
      members.add(new Member(fitter.fit(parabolas()), 1));
      return;
    }
    Map<Model, List<SurfaceFit>> fits = new EnumMap<>(Model.class);
    models.forEach(
        family ->
            fits.put(
                family,
                family == Model.QUADRATIC ? List.of(fitter.fit(parabolas())) : bends(family)));
    double[] weights =
        Stats.shares(fits.values().stream().mapToDouble(own -> -aic(leastRss(own)) / 2).toArray());
    fits.forEach(
        (family, own) -> {
          double weight = weights[families.size()];
          families.put(
              family, new ResponseSummary.Fit(leastRss(own), aic(leastRss(own)), weight, null));
          double[] shares =
              Stats.shares(
                  own.stream().mapToDouble(fit -> -freedom / 2 * Math.log(fit.rss())).toArray());
          IntStream.range(0, shares.length)
              .filter(k -> shares[k] * weight > 1e-9)
              .forEach(k -> members.add(new Member(own.get(k), shares[k] * weight)));
        });
  }

  private boolean isBent(int input) {
    return inputs().get(input).soundRates() > 2;
  }

  /** The product comes last. */
  private List<Term> parabolas() {
    Curve bow = new Curve(Model.QUADRATIC, 1);
    return Stream.concat(
            Stream.of(new Term(fitter.factor(0, bow), null), new Term(null, fitter.factor(1, bow)))
                .filter(term -> isBent(term.first() != null ? 0 : 1)),
            withProduct(input -> Curve.LINE).stream())
        .toList();
  }

  private List<Term> withProduct(IntFunction<Curve> curves) {
    SurfaceFit.Factor first = fitter.factor(0, curves.apply(0));
    SurfaceFit.Factor second = fitter.factor(1, curves.apply(1));
    return List.of(new Term(first, null), new Term(null, second), new Term(first, second));
  }

  /**
   * The best pair of bends, and a grid over all that come near it. Precise gains leave most bends
   * far behind.
   */
  private List<SurfaceFit> bends(Model family) {
    Function<double[], SurfaceFit> fit =
        bends ->
            fitter.fit(
                withProduct(
                    input ->
                        isBent(input)
                            ? new Curve(family, Math.max(EDGE, Math.min(1 - EDGE, bends[input])))
                            : Curve.LINE));
    double[] best = {0.5, 0.5};
    // The inputs are nearly independent in any sound design, so a few rounds settle both.
    IntFunction<DoubleUnaryOperator> rss =
        input -> bend -> fit.apply(with(best, input, bend)).rss();
    for (int turn = 0; turn < 6; turn++) {
      best[turn % 2] = Minimiser.scan(rss.apply(turn % 2), EDGE, 1 - EDGE, 40, 1e-7).point()[0];
    }
    double limit = fit.apply(best).rss() * (1 + FARTHEST_SDS * FARTHEST_SDS / freedom);
    List<double[]> axes = new ArrayList<>();
    for (int input = 0; input < 2; input++) {
      DoubleUnaryOperator own = rss.apply(input);
      DoubleSummaryStatistics near =
          IntStream.rangeClosed(0, SCANNED_BENDS)
              .mapToDouble(k -> (double) k / SCANNED_BENDS)
              .filter(bend -> own.applyAsDouble(bend) <= limit)
              .summaryStatistics();
      near.accept(best[input]);
      axes.add(
          Stats.tabulate(
              BENDS, k -> near.getMin() + (near.getMax() - near.getMin()) * k / (BENDS - 1)));
    }
    return Stream.concat(
            Stream.of(best),
            IntStream.range(0, BENDS * BENDS)
                .mapToObj(k -> new double[] {axes.get(0)[k / BENDS], axes.get(1)[k % BENDS]}))
        .map(fit)
        .toList();
  }

  static double leastRss(List<SurfaceFit> fits) {
    return fits.stream().mapToDouble(SurfaceFit::rss).min().orElseThrow();
  }

  /** As R gives it. */
  private double aic(double rss) {
    return count * (Math.log(2 * Math.PI * rss / count) + 1) + 2 * (coefficients + 1);
  }

  @Override
  Map<Model, ResponseSummary.Fit> families(@Nullable Payoff payoff) {
    return families;
  }

  @Override
  public double freedom() {
    return freedom;
  }

  @Override
  public double correlation() {
    return model.correlation();
  }

  private double span(int input) {
    return inputs().get(input).soundSpan();
  }

  private double[] sharesOfRanges(double[] rates) {
    return Stats.tabulate(2, input -> inputs().get(input).share(rates[input]));
  }

  @Override
  public Effect gain(double[] from, List<double[]> to, double[] shares) {
    double[] start = sharesOfRanges(from);
    List<double[]> ends = to.stream().map(this::sharesOfRanges).toList();
    double[] reading = fitter.falls().reading(from, to, shares);
    return effect(
        members,
        reading,
        term ->
            Stats.dot(
                shares, Stats.tabulate(shares.length, k -> term.at(ends.get(k)) - term.at(start))));
  }

  @Override
  public Optional<Effect> interaction() {
    return Optional.of(
        effect(
            List.of(new Member(fitter.fit(parabolas()), 1)),
            Falls.NONE,
            term -> term.isProduct() ? 1 / (span(0) * span(1)) : 0));
  }

  private Effect effect(List<Member> surfaces, double[] reading, ToDoubleFunction<Term> rise) {
    double mean = 0;
    double squares = 0;
    for (Member member : surfaces) {
      double[] contrast =
          member.fit().contrast(term -> rise.applyAsDouble(term) - fitter.read(reading, term));
      double own = Stats.dot(contrast, member.fit().heights());
      mean += member.weight() * own;
      squares +=
          member.weight()
              * (own * own
                  + (member.fit().variance(contrast) + Stats.dot(reading, reading))
                      * member.fit().rss()
                      / freedom);
    }
    return FixedEffects.effect(
        mean + fitter.read(reading), Math.sqrt(Math.max(0, squares - mean * mean)), freedom);
  }

  /** That neither input has an effect. As with one input, the blur is the prior's. */
  @Override
  public double p() {
    return IntStream.range(0, 2)
        .filter(input -> !inputs().get(input).harmful().isEmpty())
        .mapToDouble(this::p)
        .reduce(p(term -> true), Math::min);
  }

  /** That one input has no slope and no bend. */
  @Override
  double pOfShape(int input) {
    return p(term -> term.of(1 - input) == null);
  }

  private double p(Predicate<Term> tested) {
    SurfaceFit.Fitter usual = new SurfaceFit.Fitter(model, inputs(), model.atUsualBlur());
    List<Term> rest = parabolas().stream().filter(tested.negate()).toList();
    double left = usual.fit(parabolas()).rss();
    boolean pure = model.freedom() >= LEAST_PURE_FREEDOM;
    return Gains.p(
        (rest.isEmpty() ? usual.total() : usual.fit(rest).rss()) - left,
        parabolas().size() - rest.size(),
        pure ? model.residual() : left,
        pure ? model.freedom() : freedom);
  }

  @Override
  double rss() {
    return leastRss(members.stream().map(Member::fit).toList());
  }

  @Override
  public double mean(double[] from, double[] to) {
    double[] reading = fitter.falls().reading(from, List.of(to), new double[] {1});
    double[] start = sharesOfRanges(from);
    double[] end = sharesOfRanges(to);
    return fitter.read(reading)
        + members.stream()
            .mapToDouble(
                member ->
                    member.weight()
                        * Stats.dot(
                            member
                                .fit()
                                .contrast(
                                    term ->
                                        term.at(end) - term.at(start) - fitter.read(reading, term)),
                            member.fit().heights()))
            .sum();
  }

  @Override
  double[] best(Payoff payoff) {
    ProfitSurface expected = new ProfitSurface(payoff, Payoff.UNTILTED);
    members.forEach(
        member -> expected.add(member.fit().terms(), member.fit().heights(), member.weight()));
    return expected.best(ROUNDS);
  }

  @Override
  List<BestRate> bestRates(Payoff payoff) {
    double[] best = best(payoff);
    double[][] allowed =
        BestRateRegion.of(members.stream().map(Member::fit).toList(), freedom, payoff);
    return IntStream.range(0, 2)
        .mapToObj(k -> inputs().get(k).bestRate(best[k], allowed[k][0], allowed[k][1]))
        .toList();
  }
}
