package org.windrow.trial.response;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.InputException;
import org.windrow.model.result.TraitSummary;

/**
 * How the grain's moisture or quality follows the doses.
 *
 * @param response absent if it is the same under all
 */
public record Trait(TraitSummary summary, @Nullable Response response) {

  /**
   * Reads it from among a job's results. Every family of curves is weighed, since those that a
   * trial names are for its yield.
   *
   * @throws InputException if it was not measured or cannot be fitted
   */
  public static Trait of(String trial, TrialAnalysis which, Map<String, Document> results) {
    try {
      TraitSummary summary =
          Optional.ofNullable(results.get(Names.analysis(trial, which)))
              .orElseThrow(() -> InputException.of("money.unread", "trait", which))
              .summary(TraitSummary.class);
      if (summary.problem() != null) {
        throw new InputException(summary.problem());
      }
      return new Trait(
          summary,
          summary.jointEffects() != null
              ? WeighedSurfaces.of(summary.jointEffects(), ResponseSettings.DEFAULT.models())
              : summary.effects() != null
                  ? Response.of(summary.effects(), ResponseSettings.DEFAULT.models())
                  : null);
    } catch (InputException cause) {
      throw InputException.of("money.unpriced", "trait", which, "cause", cause.fact())
          .about("prices", which == TrialAnalysis.MOISTURE ? "drying" : "quality");
    }
  }

  /** What the trial's grain would have had under some doses. */
  public double level(double[] doses) {
    return response == null ? requireNonNull(summary.mean()) : response.level(doses);
  }

  public boolean isShown(int input) {
    return response != null && response.isShown(input);
  }
}
