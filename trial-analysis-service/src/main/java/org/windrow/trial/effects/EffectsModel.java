package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Blur;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.footprint.BlurPrior;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.Footprint;

/**
 * Yield as the gains of each input, seen through its own footprint, plus errors. The errors' model
 * makes the estimate efficient, and placebo designs on the same field make its intervals honest.
 *
 * <p>The blurs and errors are found for one input at a time, under the simplest interaction: the
 * product of the rates. Then every pair of rates gets a term, averaged over pairs of blurs.
 */
final class EffectsModel {

  private static final int FIRST_PLACEBOS = 60;
  private static final int PLACEBOS = 300;
  private static final int PAIRS = 40;

  /** The SD of what treatments gain, as a share of a good yield. */
  private static final double PLAUSIBLE_GAIN = 0.25;

  /**
   * Of a term's information. It only keeps a pair of rates that was never tried from making the fit
   * singular.
   */
  private static final double RIDGE = 1e-8;

  /** One input, with the degrees of freedom among its plots of one treatment. */
  record Input(
      Doses doses, Footprint footprint, BlurPrior prior, Placebos placebos, int plotFreedom) {}

  /**
   * An input's blur, and by how much its placebos raised the variances.
   *
   * @param modelled the variance of the whitened errors, before that
   * @param pastP for each past harvest, the p of the gains that it seems to show on the trial's
   *     plots; none if they cannot be judged
   */
  record InputFit(Blur blur, Blur blurSd, double modelled, double inflation, double[] pastP) {}

  /**
   * A fit, whose covariances are to be multiplied by {@code residual / freedom}.
   *
   * @param simplest the whitened fit under the simplest interaction
   */
  record Fit(
      List<GainsUnderBlur> overBlurs,
      GainsUnderBlur atUsualBlur,
      int determined,
      double residual,
      double freedom,
      List<InputFit> inputs,
      Innovations innovations,
      Regression simplest) {
    /** With the same variances. */
    Fit withFreedom(double other) {
      return new Fit(
          overBlurs,
          atUsualBlur,
          determined,
          residual / freedom * other,
          other,
          inputs,
          innovations,
          simplest);
    }
  }

  /** A fit with a term for every pair of rates, of which the design gives so many. */
  private record Saturated(Regression fit, int determined) {}

  private final List<Input> inputs;
  private final KnownGround ground;
  private GroundTerms others;
  private final double[] yields;
  private final double level;
  private final List<Blur> none;

  /** Takes, at the stations that hold readings, what explains the ground, and the yields. */
  EffectsModel(List<Input> inputs, KnownGround ground, double[] yields) {
    none = Collections.nCopies(inputs.size(), Blur.NONE);
    this.inputs = inputs;
    this.ground = ground;
    others = ground.terms(1);
    this.yields = Stats.centred(yields);
    level = Math.abs(Stats.mean(yields)) + Stats.sd(yields);
  }

  static InputException inseparable() {
    return InputException.of("effects.inseparable").about("block").about("covariates");
  }

  /** Whether the design gives every term, and leaves something to judge them by. */
  boolean isEstimable() {
    return Regression.fit(others, columns(none), yields)
        .filter(fit -> fit.freedom() > 0)
        .isPresent();
  }

  /** Every column of the model, with no blur. */
  List<double[]> design() {
    return Stream.concat(
            others.columns().stream(), columns(none, (input, cut) -> aboutEven(cut)).stream())
        .toList();
  }

  Fit independent() {
    return under(Innovations.independent(yields.length));
  }

  /** With no blur, and errors that are known but for their size. */
  Fit under(Innovations same) {
    Saturated all = saturated(none, same);
    return new Fit(
        List.of(all.fit().estimate()),
        all.fit().estimate(),
        all.determined(),
        all.fit().rss(),
        yields.length - others.size() - all.determined(),
        Collections.nCopies(
            inputs.size(),
            new InputFit(Blur.NONE, Blur.NONE, all.fit().rss() / yields.length, 1, new double[0])),
        same,
        fitAt(none, same));
  }

  Fit correlated(ErrorScales scales) {
    List<Blur> usual =
        inputs.stream()
            .map(input -> new Blur(input.prior().along(0), input.prior().across(0), 0))
            .toList();
    List<Blur> blurs = new ArrayList<>(usual);
    double[] residuals = residuals(blurs, Innovations.independent(yields.length));
    if (!(Stats.sd(residuals) > 1e-9 * Stats.sd(yields))) {
      return independent();
    }
    ErrorFit errors =
        new ErrorFit(
            scales,
            inputs.get(0).footprint().stations().length() == 0
                ? ErrorFit.Kind.PLOTS
                : Losses.differ(others, columns(blurs), yields, residuals, level)
                    ? ErrorFit.Kind.HARVEST_WITH_LOSSES
                    : ErrorFit.Kind.HARVEST);
    Innovations innovations = errors.start(residuals, white -> residuals(blurs, white));
    List<BlurPosterior> posteriors = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      Input input = inputs.get(k);
      Regression fit = fitAt(blurs, innovations);
      double scale =
          input
              .placebos()
              .calibrate(
                  blurs.get(k), innovations, fit, List.of(), input.plotFreedom(), FIRST_PLACEBOS)
              .scale();
      others = ground.terms(scale);
      posteriors.add(
          BlurPosterior.of(
              input.footprint(), input.prior(), fitter(k, blurs, innovations), scale, level));
      blurs.set(k, posteriors.get(k).blur());
    }
    innovations = errors.finish(white -> residuals(blurs, white));

    List<InputFit> fits = new ArrayList<>();
    double[] byInput = new double[inputs.size()];
    double freedom = Double.POSITIVE_INFINITY;
    for (int k = 0; k < inputs.size(); k++) {
      Input input = inputs.get(k);
      Regression fit = fitAt(blurs, innovations);
      List<Regression> past = ground.pastAsYields(innovations, innovations.of(columns(blurs)));
      Placebos.Calibration calibration =
          input
              .placebos()
              .calibrate(
                  blurs.get(k),
                  innovations,
                  fit,
                  past.stream().map(Regression::residuals).toList(),
                  input.plotFreedom(),
                  PLACEBOS);
      int terms = input.doses().size() - 1;
      double[] seeming = seeming(past, calibration, firstTerm(k), terms);
      byInput[k] = calibration.scale();
      if (input.plotFreedom() < 2) {
        // Where one place stands for a treatment, the past shows whether that place is a usual one.
        byInput[k] *=
            (calibration.freedom() + Arrays.stream(seeming).sum())
                / (calibration.freedom() + seeming.length);
      }
      freedom = Math.min(freedom, calibration.freedom());
      posteriors.set(k, posteriors.get(k).again(fitter(k, blurs, innovations), byInput[k]));
      blurs.set(k, posteriors.get(k).blur());
      double modelled = input.placebos().modelled(innovations, fit);
      fits.add(
          new InputFit(
              blurs.get(k),
              posteriors.get(k).blurSd(),
              modelled,
              byInput[k] / modelled,
              Arrays.stream(seeming)
                  .map(f -> FixedEffects.upperTail(f, terms, calibration.freedom()))
                  .toArray()));
    }
    Saturated atUsual = saturated(usual, innovations);
    // The terms of the interaction take the larger variance.
    double[] byTerm =
        Stats.tabulate(atUsual.fit().estimate().gains().length, term -> Stats.max(byInput));
    IntStream.range(0, inputs.size())
        .forEach(k -> Arrays.fill(byTerm, firstTerm(k), firstTerm(k + 1), byInput[k]));
    return new Fit(
        inputs.size() == 1
            ? plausible(posteriors.get(0).estimates(byInput[0]))
            : List.of(overPairs(posteriors, innovations, byTerm)),
        atUsual.fit().estimate().scaled(byTerm),
        atUsual.determined(),
        freedom,
        freedom,
        fits,
        innovations,
        fitAt(blurs, innovations));
  }

  /**
   * Between two places that can hardly be compared, a vast difference is more likely the ground's.
   */
  private List<GainsUnderBlur> plausible(List<GainsUnderBlur> estimates) {
    Input sole = inputs.get(0);
    return sole.placebos().isHarvest() && sole.plotFreedom() < 2
        ? estimates.stream().map(part -> part.within(PLAUSIBLE_GAIN * level)).toList()
        : estimates;
  }

  /** For each past harvest, the F of the gains that it seems to show on some of the terms. */
  private static double[] seeming(
      List<Regression> past, Placebos.Calibration calibration, int first, int terms) {
    return Stats.tabulate(
        calibration.ofFurther().length,
        season ->
            past.get(season).estimate().chiSquare(first, terms)
                / terms
                / Math.max(Double.MIN_NORMAL, calibration.ofFurther()[season]));
  }

  /** Where an input's own terms start, one for each level but its first. */
  int firstTerm(int input) {
    return inputs.stream().limit(input).mapToInt(before -> before.doses().size() - 1).sum();
  }

  private GainsUnderBlur overPairs(
      List<BlurPosterior> posteriors, Innovations innovations, double[] variances) {
    if (inputs.get(0).prior().equals(BlurPrior.NONE)) {
      return saturated(none, innovations).fit().estimate().scaled(variances);
    }
    List<Blur> first = posteriors.get(0).draws(PAIRS);
    List<Blur> second = posteriors.get(1).draws(PAIRS);
    int[] partners = Stats.shuffled(PAIRS, 1);
    return GainsUnderBlur.pooled(
            Parallel.list(
                PAIRS,
                k ->
                    saturated(List.of(first.get(k), second.get(partners[k])), innovations)
                        .fit()
                        .estimate()
                        .scaled(variances)))
        .doubted(BlurPosterior.DOUBT_OF_SHAPE);
  }

  /** Varies one input's blur, and leaves the other's columns and the interaction as they are. */
  private BlurPosterior.Fitter fitter(int input, List<Blur> blurs, Innovations innovations) {
    GroundTerms white = innovations.of(others);
    List<double[]> held = new ArrayList<>(columns(blurs));
    held.subList(firstTerm(input), firstTerm(input + 1)).clear();
    GroundTerms fixed = white.and(GroundTerms.free(innovations.of(held)));
    double[] response = innovations.of(yields);
    return (cut, smear) ->
        Regression.fit(
            fixed, innovations.of(Arrays.stream(cut).skip(1).map(smear).toList()), response);
  }

  private List<double[]> columns(List<Blur> blurs) {
    return columns(
        blurs, (input, cut) -> List.of(Stats.combine(cut, Stats.centred(input.doses().shares()))));
  }

  /**
   * Each input's own columns, and then the product of each pair of {@code factors}, which come from
   * what the header cut.
   */
  private List<double[]> columns(
      List<Blur> blurs, BiFunction<Input, double[][], List<double[]>> factors) {
    List<double[]> columns = new ArrayList<>();
    List<double[][]> cuts = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      Input input = inputs.get(k);
      double[][] cut = input.footprint().cut(blurs.get(k).across());
      Arrays.stream(cut)
          .skip(1)
          .map(input.footprint().smear(blurs.get(k).along(), blurs.get(k).shift()))
          .forEach(columns::add);
      cuts.add(cut);
    }
    if (inputs.size() == 1) {
      return columns;
    }
    UnaryOperator<double[]> smear =
        inputs
            .get(0)
            .footprint()
            .smear(
                (blurs.get(0).along() + blurs.get(1).along()) / 2,
                (blurs.get(0).shift() + blurs.get(1).shift()) / 2);
    List<double[]> seconds = factors.apply(inputs.get(1), cuts.get(1));
    for (double[] first : factors.apply(inputs.get(0), cuts.get(0))) {
      seconds.forEach(second -> columns.add(smear.apply(Stats.times(first, second))));
    }
    return columns;
  }

  private Saturated saturated(List<Blur> blurs, Innovations innovations) {
    if (inputs.size() == 1) {
      return new Saturated(fitAt(blurs, innovations), firstTerm(1));
    }
    List<double[]> white = innovations.of(columns(blurs, (input, cut) -> aboutEven(cut)));
    int terms = white.size();
    double ridge = RIDGE * Stats.dot(white.get(0), white.get(0));
    UnaryOperator<double[]> longer = column -> Arrays.copyOf(column, yields.length + terms);
    List<double[]> held = white.stream().map(longer).toList();
    IntStream.range(0, terms).forEach(k -> held.get(k)[yields.length + k] = Math.sqrt(ridge));
    Regression fit =
        Regression.fit(
                others.on(innovations.of(others.columns()).stream().map(longer).toList()),
                held,
                longer.apply(innovations.of(yields)))
            .orElseThrow(EffectsModel::inseparable);
    return new Saturated(fit, (int) Math.round(terms - ridge * fit.estimate().spread()));
  }

  /** Each level but the first, less an even share. */
  private static List<double[]> aboutEven(double[][] cut) {
    return Arrays.stream(cut)
        .skip(1)
        .map(level -> Arrays.stream(level).map(share -> share - 1.0 / cut.length).toArray())
        .toList();
  }

  private Regression fitAt(List<Blur> blurs, Innovations innovations) {
    return Regression.fit(
            innovations.of(others), innovations.of(columns(blurs)), innovations.of(yields))
        .orElseThrow(EffectsModel::inseparable);
  }

  private double[] residuals(List<Blur> blurs, Innovations innovations) {
    return fitAt(blurs, innovations)
        .residuals(
            Stream.concat(others.columns().stream(), columns(blurs).stream()).toList(), yields);
  }
}
