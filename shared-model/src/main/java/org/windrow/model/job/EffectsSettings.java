package org.windrow.model.job;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.field.TrialDescription;

/**
 * What the verdict's model needs to know beyond the layout.
 *
 * @param harvest whether a combine took the readings
 * @param keptEdges the reasons for which the layout dropped readings that this model still uses
 */
public record EffectsSettings(
    String layer,
    List<Input> inputs,
    boolean harvest,
    ResponseSettings.Errors errors,
    List<String> keptEdges,
    TrialDescription.@Nullable Applicator applicator,
    TrialHistory history) {

  /** An input, by the id under which it has its own results. */
  public record Input(String trial, @Nullable String rateLayer) {}
}
