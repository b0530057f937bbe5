package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.windrow.model.field.TrialMethod.Need;
import org.windrow.text.Labelled;

/** The spatial linear mixed model of a trial. */
public record LmmSettings(TrendChoice trend, VariogramSettings covariance, Likelihood likelihood)
    implements MethodSettings {
  public static final LmmSettings DEFAULT =
      new LmmSettings(TrendChoice.AUTO, VariogramSettings.DEFAULT, Likelihood.AUTO);
  static final TrialMethod METHOD = TrialMethod.of(DEFAULT, Need.CONTROL);

  /** The dense likelihood, Vecchia's approximation, or whichever suits the number of points. */
  public enum Likelihood implements Labelled {
    AUTO,
    EXACT,
    VECCHIA
  }

  public LmmSettings {
    trend = requireNonNullElse(trend, TrendChoice.AUTO);
    covariance = requireNonNullElse(covariance, VariogramSettings.DEFAULT);
    likelihood = requireNonNullElse(likelihood, Likelihood.AUTO);
  }

  @Override
  public void check() {
    MappingChecks.covariance("lmm.covariance", covariance);
  }
}
