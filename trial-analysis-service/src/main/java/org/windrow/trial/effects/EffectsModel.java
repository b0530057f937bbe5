package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.windrow.model.input.InputException;
import org.windrow.model.result.Blur;
import org.windrow.spatial.Stats;
import org.windrow.trial.footprint.BlurPrior;
import org.windrow.trial.footprint.Footprint;

/**
 * Yield as the treatments' gains seen through the footprint, plus errors. The errors' model makes
 * the estimate efficient, and placebo designs on the same field make its intervals honest.
 */
final class EffectsModel {
  static final int FIRST_STEPS = 5;
  static final int LATER_STEPS = 3;
  static final int FIRST_PLACEBOS = 60;
  static final int PLACEBOS = 300;

  /**
   * A fit, whose covariances are to be multiplied by {@code residual / freedom}.
   *
   * @param white the residuals of the stations that hold readings, whitened
   */
  record Fit(
      List<Estimate> overBlurs,
      Estimate atUsualBlur,
      double residual,
      double freedom,
      Blur blur,
      Blur blurSd,
      double inflation,
      Innovations innovations,
      double[] white) {}

  private final Footprint footprint;
  private final List<double[]> others;
  private final double[] yields;
  private final double level;

  /** Takes, at the stations that hold readings, the intercept and covariates, and the yields. */
  EffectsModel(Footprint footprint, List<double[]> others, double[] yields) {
    this.footprint = footprint;
    this.others = others;
    this.yields = Stats.centred(yields);
    level = Math.abs(Stats.mean(yields)) + Stats.sd(yields);
  }

  static InputException inseparable() {
    return new InputException(
        "the treatments cannot be told apart from the blocks or covariates; remove those that"
            + " follow the treatment");
  }

  Fit independent() {
    Innovations none = Innovations.independent(yields.length);
    Regression fit = fitAt(Blur.NONE, none);

    return new Fit(
        List.of(fit.estimate()),
        fit.estimate(),
        fit.rss(),
        fit.freedom(),
        Blur.NONE,
        Blur.NONE,
        1,
        none,
        fit.residuals());
  }

  /** Takes the degrees of freedom among plots of the same treatment. */
  Fit correlated(ErrorScales scales, BlurPrior prior, Placebos placebos, int plotFreedom) {
    ErrorModel errors = new ErrorModel(scales);
    Blur usual = new Blur(prior.along(0), prior.across(0), 0);
    Blur blur = usual;
    double[] residuals = residuals(blur, Innovations.independent(yields.length));
    if (!(Stats.sd(residuals) > 1e-9 * Stats.sd(yields))) {
      return independent();
    }
    double[] variances = errors.improve(errors.firstVariances(residuals), residuals, FIRST_STEPS);
    Innovations innovations = evened(errors.innovations(variances), scales, blur);
    BlurPosterior rough =
        BlurPosterior.of(
            footprint,
            prior,
            fitter(innovations),
            placebos
                .calibrate(blur, innovations, fitAt(blur, innovations), plotFreedom, FIRST_PLACEBOS)
                .scale(),
            level);
    blur = rough.blur();

    // The first errors held what a wrong blur and plain least squares left of the treatment.
    variances = errors.improve(variances, residuals(blur, innovations), LATER_STEPS);
    innovations = evened(errors.innovations(variances), scales, blur);
    Regression fit = fitAt(blur, innovations);
    Placebos.Calibration calibration =
        placebos.calibrate(blur, innovations, fit, plotFreedom, PLACEBOS);
    BlurPosterior posterior = rough.again(fitter(innovations), calibration.scale());

    return new Fit(
        posterior.estimates(calibration.scale()),
        fitAt(usual, innovations).estimate().scaled(1, calibration.scale()),
        calibration.freedom(),
        calibration.freedom(),
        posterior.blur(),
        posterior.blurSd(),
        calibration.scale() * fit.freedom() / fit.rss(),
        innovations,
        fitAt(posterior.blur(), innovations).residuals());
  }

  private Innovations evened(Innovations innovations, ErrorScales scales, Blur blur) {
    return footprint.stations().length() == 0
        ? innovations
        : innovations.evened(scales.points(), residuals(blur, innovations));
  }

  private BlurPosterior.Fitter fitter(Innovations innovations) {
    List<double[]> fixed = innovations.of(others);
    double[] response = innovations.of(yields);
    return (cut, smear) ->
        Regression.fit(
            fixed, innovations.of(Arrays.stream(cut).skip(1).map(smear).toList()), response);
  }

  private Regression fitAt(Blur blur, Innovations innovations) {
    return fitter(innovations)
        .fit(footprint.cut(blur.across()), footprint.smear(blur.along(), blur.shift()))
        .orElseThrow(EffectsModel::inseparable);
  }

  private double[] residuals(Blur blur, Innovations innovations) {
    return fitAt(blur, innovations)
        .residuals(
            Stream.concat(
                    others.stream(),
                    Arrays.stream(footprint.cut(blur.across()))
                        .skip(1)
                        .map(footprint.smear(blur.along(), blur.shift())))
                .toList(),
            yields);
  }
}
