package org.windrow.model.job;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.Prices;
import org.windrow.model.field.ResponseSettings;

/** What turns the effects of a trial's inputs into advice. */
public record AdviceSettings(
    String trial, List<ResponseSettings.Model> models, List<Input> inputs) {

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
      @Nullable Double usualRate,
      @Nullable Integer mostRates,
      @Nullable Double minPatchArea) {}
}
