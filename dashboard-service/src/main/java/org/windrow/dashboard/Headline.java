package org.windrow.dashboard;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.story.Conclusion;
import org.windrow.model.story.Story;
import org.windrow.wording.Wording;

/**
 * A field's chief result in a sentence: the latest step from a map to a plan, a verdict and a pool.
 */
final class Headline {
  private Headline() {}

  /** Takes the layer that stands for the field. */
  static Optional<String> of(FieldDescription field, Story story, Optional<String> layer) {
    Wording words = story.words();
    return story
        .conclusion(Names.POOL)
        .map(Conclusion::heading)
        .or(() -> last(field.trials(), trial -> verdict(story, trial.id())))
        .or(() -> last(field.allPlans(), plan -> plan(story, plan.id())))
        .or(
            () ->
                layer.flatMap(
                    id ->
                        story
                            .summary(Names.cleaning(id), CleaningSummary.class)
                            .map(cleaned -> cleaned.values().mean())
                            .map(story.unitOf(id)::with)
                            .map(mean -> words.say("story.mean", "layer", id, "mean", mean))));
  }

  /** Without prices there is no advice, and the gain, which then stands alone, is the news. */
  private static Optional<String> verdict(Story story, String trial) {
    return story
        .conclusion(Names.analysis(trial, TrialAnalysis.VERDICT))
        .map(said -> said.grounds().size() == 1 ? said.grounds().get(0) : said.heading());
  }

  private static Optional<String> plan(Story story, String id) {
    return story
        .conclusion(Names.plan(id))
        .map(said -> story.words().say("story.plan", "id", id) + ": " + said.heading());
  }

  private static <T> Optional<String> last(List<T> all, Function<T, Optional<String>> sentence) {
    return all.stream().flatMap(sentence.andThen(Optional::stream)).reduce((first, later) -> later);
  }
}
