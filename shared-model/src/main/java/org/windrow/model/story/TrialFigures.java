package org.windrow.model.story;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.model.result.VerdictSummary.Mean;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/**
 * What a verdict has for each level of one input.
 *
 * @param input absent for a trial's only one
 * @param money one of it on a hectare
 */
public record TrialFigures(
    @Nullable String input,
    LayoutSummary layout,
    String control,
    Map<String, Effect> effects,
    Map<String, Mean> means,
    Map<String, Effect> margins,
    Quantity money) {

  /** One for each input; none without a verdict, or for one that was stored as a text alone. */
  public static List<TrialFigures> of(Story story, String trial) {
    VerdictSummary verdict =
        story
            .summary(Names.analysis(trial, TrialAnalysis.VERDICT), VerdictSummary.class)
            .orElse(null);
    List<TrialFigures> all = new ArrayList<>();
    if (verdict != null && verdict.inputs() != null) {
      verdict
          .inputs()
          .forEach(
              (id, own) ->
                  of(
                          story,
                          Names.ofInput(trial, id),
                          id,
                          own.control(),
                          own.effects(),
                          own.means(),
                          own.margins())
                      .ifPresent(all::add));
    } else if (verdict != null && verdict.control() != null && verdict.effects() != null) {
      of(
              story,
              trial,
              null,
              verdict.control(),
              verdict.effects(),
              verdict.means(),
              verdict.margins())
          .ifPresent(all::add);
    }
    return all;
  }

  private static Optional<TrialFigures> of(
      Story story,
      String part,
      @Nullable String input,
      String control,
      Map<String, Effect> effects,
      @Nullable Map<String, Mean> means,
      @Nullable Map<String, Effect> margins) {
    Quantity money =
        story
            .summary(Names.analysis(part, TrialAnalysis.DECISION), DecisionSummary.class)
            .map(decision -> decision.prices().money(1, Unit.HECTARE))
            .orElse(Quantity.money(1, Unit.HECTARE, null));
    return story
        .summary(Names.layout(part), LayoutSummary.class)
        .map(
            layout ->
                new TrialFigures(
                    input,
                    layout,
                    control,
                    effects,
                    requireNonNullElse(means, Map.of()),
                    requireNonNullElse(margins, Map.of()),
                    money));
  }

  /** With a digit more than usual, since means differ by a few per cent. */
  public Fact value(double value) {
    return Fact.of("story.plain-value", "value", Story.valueUnit(layout).with(value));
  }

  /** The plain means and the margins, each in a line. */
  public List<Fact> lines() {
    List<Fact> lines = new ArrayList<>();
    if (!means.isEmpty()) {
      lines.add(
          Fact.of(
              "story.plain-means",
              "input",
              input,
              "means",
              means.entrySet().stream()
                  .map(
                      each ->
                          Fact.of(
                              "story.plain-mean",
                              "level",
                              Story.treatment(layout, each.getKey()),
                              "mean",
                              value(each.getValue().yield())))
                  .toList()));
    }
    // The verdict's own sentence has the margin of a sole treatment.
    if (margins.size() > 1) {
      lines.add(
          Fact.of(
              "story.margins",
              "input",
              input,
              "control",
              Story.treatment(layout, control),
              "margins",
              margins.entrySet().stream()
                  .map(
                      each ->
                          Fact.of(
                              "story.margin",
                              "level",
                              Story.treatment(layout, each.getKey()),
                              "gain",
                              Fact.of(
                                  "story.gain", "gain", Story.estimate(each.getValue(), money))))
                  .toList()));
    }
    return lines;
  }
}
