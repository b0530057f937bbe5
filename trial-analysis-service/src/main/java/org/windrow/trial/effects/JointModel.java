package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.result.Blur;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.trial.footprint.BlurPrior;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.Footprint;

/**
 * Yield as the gains of two inputs, each seen through its own footprint, and their interaction. The
 * blurs and errors are found under the simplest interaction, the product of the rates, for one
 * input at a time. Then every pair of rates gets a term, averaged over pairs of blurs.
 */
final class JointModel {
  private static final int PAIRS = 40;

  /**
   * Of a term's information. It only keeps a pair of rates that was never tried from making the fit
   * singular.
   */
  private static final double RIDGE = 1e-8;

  /** One input, with the degrees of freedom among its plots of one rate. */
  record Input(
      Doses doses, Footprint footprint, BlurPrior prior, Placebos placebos, int plotFreedom) {}

  /**
   * A fit, whose covariances are to be multiplied by {@code residual / freedom}. The lists are by
   * input. {@code ownGains} are those under the simplest interaction.
   */
  record Fit(
      Estimate overall,
      Estimate atUsualBlur,
      double[] ownGains,
      int determined,
      double residual,
      double freedom,
      List<Blur> blurs,
      List<Blur> blurSds,
      double[] inflations) {}

  /** A fit with a term for every pair of rates, of which the design gives so many. */
  private record Saturated(Regression fit, int determined) {}

  private final List<Input> inputs;
  private final List<double[]> others;
  private final double[] yields;
  private final double level;
  private final List<Blur> none = List.of(Blur.NONE, Blur.NONE);

  JointModel(List<Input> inputs, List<double[]> others, double[] yields) {
    this.inputs = inputs;
    this.others = others;
    this.yields = Stats.centred(yields);
    level = Math.abs(Stats.mean(yields)) + Stats.sd(yields);
  }

  /** Whether the design gives every term, and leaves something to judge them by. */
  boolean isEstimable() {
    return Regression.fit(others, columns(none), yields)
        .filter(fit -> fit.freedom() > 0)
        .isPresent();
  }

  Fit independent() {
    Innovations same = Innovations.independent(yields.length);
    Saturated all = saturated(none, same);
    return new Fit(
        all.fit().estimate(),
        all.fit().estimate(),
        fitAt(none, same).estimate().gains(),
        all.determined(),
        all.fit().rss(),
        yields.length - others.size() - all.determined(),
        none,
        none,
        new double[] {1, 1});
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
    ErrorModel errors = new ErrorModel(scales);
    double[] variances =
        errors.improve(errors.firstVariances(residuals), residuals, EffectsModel.FIRST_STEPS);
    Innovations innovations = evened(errors.innovations(variances), scales, blurs);
    List<BlurPosterior> posteriors = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      posteriors.add(
          BlurPosterior.of(
              inputs.get(k).footprint(),
              inputs.get(k).prior(),
              fitter(k, blurs, innovations),
              calibrate(k, blurs, innovations, EffectsModel.FIRST_PLACEBOS).scale(),
              level));
      blurs.set(k, posteriors.get(k).blur());
    }
    variances = errors.improve(variances, residuals(blurs, innovations), EffectsModel.LATER_STEPS);
    innovations = evened(errors.innovations(variances), scales, blurs);
    List<Placebos.Calibration> calibrations = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      calibrations.add(calibrate(k, blurs, innovations, EffectsModel.PLACEBOS));
      posteriors.set(
          k, posteriors.get(k).again(fitter(k, blurs, innovations), calibrations.get(k).scale()));
      blurs.set(k, posteriors.get(k).blur());
    }
    double[] byInput = calibrations.stream().mapToDouble(Placebos.Calibration::scale).toArray();
    double[] byTerm =
        DoubleStream.concat(
                IntStream.range(0, inputs.size())
                    .boxed()
                    .flatMapToDouble(
                        k ->
                            DoubleStream.generate(() -> byInput[k])
                                .limit(inputs.get(k).doses().size() - 1)),
                DoubleStream.generate(() -> Stats.max(byInput))
                    .limit(
                        (inputs.get(0).doses().size() - 1L) * (inputs.get(1).doses().size() - 1)))
            .toArray();
    double freedom =
        calibrations.stream().mapToDouble(Placebos.Calibration::freedom).min().orElseThrow();
    Regression fit = fitAt(blurs, innovations);
    Saturated atUsual = saturated(usual, innovations);
    return new Fit(
        overPairs(posteriors, innovations, byTerm),
        atUsual.fit().estimate().scaled(byTerm),
        fit.estimate().gains(),
        atUsual.determined(),
        freedom,
        freedom,
        blurs,
        posteriors.stream().map(BlurPosterior::blurSd).toList(),
        Arrays.stream(byInput).map(scale -> scale * fit.freedom() / fit.rss()).toArray());
  }

  private Estimate overPairs(
      List<BlurPosterior> posteriors, Innovations innovations, double[] variances) {
    if (inputs.get(0).prior().equals(BlurPrior.NONE)) {
      return saturated(none, innovations).fit().estimate().scaled(variances);
    }
    List<Blur> first = posteriors.get(0).draws(PAIRS);
    List<Blur> second = posteriors.get(1).draws(PAIRS);
    int[] partners = Stats.shuffled(PAIRS, 1);
    return Estimate.pooled(
            Parallel.list(
                PAIRS,
                k ->
                    saturated(List.of(first.get(k), second.get(partners[k])), innovations)
                        .fit()
                        .estimate()
                        .scaled(variances)))
        .doubted(BlurPosterior.DOUBT_OF_SHAPE);
  }

  private Placebos.Calibration calibrate(
      int input, List<Blur> blurs, Innovations innovations, int draws) {
    return inputs
        .get(input)
        .placebos()
        .calibrate(
            blurs.get(input),
            innovations,
            fitAt(blurs, innovations),
            inputs.get(input).plotFreedom(),
            draws);
  }

  private Innovations evened(Innovations innovations, ErrorScales scales, List<Blur> blurs) {
    return inputs.get(0).footprint().stations().length() == 0
        ? innovations
        : innovations.evened(scales.points(), residuals(blurs, innovations));
  }

  /** Varies one input's blur, and leaves the other's columns and the interaction as they are. */
  private BlurPosterior.Fitter fitter(int input, List<Blur> blurs, Innovations innovations) {
    List<double[]> held = new ArrayList<>(columns(blurs));
    int from = input == 0 ? 0 : inputs.get(0).doses().size() - 1;
    held.subList(from, from + inputs.get(input).doses().size() - 1).clear();
    held.addAll(0, others);
    List<double[]> fixed = innovations.of(held);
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
    List<List<double[]>> each = new ArrayList<>();
    for (int k = 0; k < inputs.size(); k++) {
      Input input = inputs.get(k);
      double[][] cut = input.footprint().cut(blurs.get(k).across());
      Arrays.stream(cut)
          .skip(1)
          .map(input.footprint().smear(blurs.get(k).along(), blurs.get(k).shift()))
          .forEach(columns::add);
      each.add(factors.apply(input, cut));
    }
    UnaryOperator<double[]> smear =
        inputs
            .get(0)
            .footprint()
            .smear(
                (blurs.get(0).along() + blurs.get(1).along()) / 2,
                (blurs.get(0).shift() + blurs.get(1).shift()) / 2);
    each.get(0)
        .forEach(
            first ->
                each.get(1)
                    .forEach(second -> columns.add(smear.apply(Stats.times(first, second)))));
    return columns;
  }

  private Saturated saturated(List<Blur> blurs, Innovations innovations) {
    List<double[]> white =
        innovations.of(
            columns(
                blurs,
                (input, cut) ->
                    Arrays.stream(cut)
                        .skip(1)
                        .map(
                            level ->
                                Arrays.stream(level)
                                    .map(share -> share - 1.0 / cut.length)
                                    .toArray())
                        .toList()));
    int terms = white.size();
    double ridge = RIDGE * Stats.dot(white.get(0), white.get(0));
    UnaryOperator<double[]> longer = column -> Arrays.copyOf(column, yields.length + terms);
    List<double[]> held = white.stream().map(longer).toList();
    IntStream.range(0, terms).forEach(k -> held.get(k)[yields.length + k] = Math.sqrt(ridge));
    Regression fit =
        Regression.fit(
                innovations.of(others).stream().map(longer).toList(),
                held,
                longer.apply(innovations.of(yields)))
            .orElseThrow(EffectsModel::inseparable);
    return new Saturated(fit, (int) Math.round(terms - ridge * fit.estimate().spread()));
  }

  private Regression fitAt(List<Blur> blurs, Innovations innovations) {
    return Regression.fit(
            innovations.of(others), innovations.of(columns(blurs)), innovations.of(yields))
        .orElseThrow(EffectsModel::inseparable);
  }

  private double[] residuals(List<Blur> blurs, Innovations innovations) {
    return fitAt(blurs, innovations)
        .residuals(Stream.concat(others.stream(), columns(blurs).stream()).toList(), yields);
  }
}
