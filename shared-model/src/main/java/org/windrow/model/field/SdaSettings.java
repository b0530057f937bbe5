package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.field.SettingRules.length;

import org.jspecify.annotations.Nullable;
import org.windrow.model.field.TrialMethod.Need;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;

/** Spatial discontinuity analysis, in blocks of so many metres along each boundary. */
public record SdaSettings(
    @Measured("m") @Nullable Quantity blockLength, TrendChoice trend, VariogramSettings covariance)
    implements MethodSettings {
  public static final SdaSettings DEFAULT =
      new SdaSettings(null, TrendChoice.AUTO, VariogramSettings.DEFAULT);
  static final TrialMethod METHOD = TrialMethod.of(DEFAULT, Need.CONTROL);

  public SdaSettings {
    trend = requireNonNullElse(trend, TrendChoice.AUTO);
    covariance = requireNonNullElse(covariance, VariogramSettings.DEFAULT);
  }

  @Override
  public void check() {
    length("sda.blockLength", blockLength, 0.01, 100_000);
    MappingChecks.covariance("sda.covariance", covariance);
  }
}
