package org.windrow.model.result;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.ResponseSettings;

/**
 * Curves of yield on rate, weighed together. Best rates need prices.
 *
 * @param models none if only two rates were tried
 * @param gain from the lowest to the highest rate, under all the curves
 */
public record ResponseSummary(
    String unit,
    Map<ResponseSettings.Model, Fit> models,
    Effect gain,
    @Nullable BestRate bestRate) {
  /**
   * One family's best curve. Under correlated errors, {@code rss} and {@code aic} serve only to
   * compare the families.
   */
  public record Fit(double rss, double aic, double weight, @Nullable BestRate bestRate) {}
}
