package org.windrow.model.job;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Prices;
import org.windrow.model.field.ResponseSettings;
import org.windrow.quantity.Quantity;

/** What turns the effects of a trial's inputs into advice. Rates and prices are as typed. */
public record AdviceSettings(
    String trial, List<ResponseSettings.Model> models, boolean controlGiven, List<Input> inputs) {

  /**
   * One input.
   *
   * @param trial the id under which it has its own results; the trial's, if it is the only one
   * @param mostRates how many rates a variable prescription may have
   * @param minPatchArea the least area of one rate in it, in hectares
   */
  public record Input(
      String trial,
      @Nullable Prices prices,
      @Nullable Quantity usualRate,
      @Nullable Integer mostRates,
      @Nullable Double minPatchArea) {}
}
