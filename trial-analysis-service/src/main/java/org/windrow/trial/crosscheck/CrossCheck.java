package org.windrow.trial.crosscheck;

import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.Effect;

/**
 * A method that analyses a trial in its own way, so that the verdict can be compared with it. A
 * public class with {@code @AutoService(CrossCheck.class)} is found by its {@link #analysis}.
 */
public interface CrossCheck {
  TrialAnalysis analysis();

  /**
   * Its result: the summary record, and any tables. An {@link InputException} says why the trial
   * does not suit it. The result has then failed if the trial names the method, and is skipped
   * otherwise.
   */
  Document run(TrialData data);

  /** The gain that its result gives for the contrast, if it gives one. */
  default Optional<Effect> gain(Document result, Contrast contrast) {
    return Optional.empty();
  }

  /** Whether its result says that the response differs from place to place. */
  default boolean showsVariation(Document result) {
    return false;
  }
}
