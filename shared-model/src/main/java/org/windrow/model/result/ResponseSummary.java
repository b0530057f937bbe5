package org.windrow.model.result;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.ResponseSettings;

/**
 * Curves of yield on rate, weighed together. Best rates need prices.
 *
 * @param models none if only two rates were tried
 * @param gain from the lowest to the highest rate, under all the curves; with two inputs, of both
 *     at once
 * @param inputs with two inputs, each one's part of the joint best rates
 * @param interaction with two inputs, the coefficient of the product of their rates
 */
public record ResponseSummary(
    String unit,
    Map<ResponseSettings.Model, Fit> models,
    Effect gain,
    @Nullable BestRate bestRate,
    @Nullable Map<String, Input> inputs,
    @Nullable Effect interaction) {

  /**
   * One family's best curve. Under correlated errors, {@code rss} and {@code aic} serve only to
   * compare the families.
   */
  public record Fit(double rss, double aic, double weight, @Nullable BestRate bestRate) {}

  /**
   * One of two inputs. Its {@code gain}, from its lowest rate to its highest, is at the middle of
   * the other's rates.
   */
  public record Input(Effect gain, @Nullable BestRate bestRate) {}
}
