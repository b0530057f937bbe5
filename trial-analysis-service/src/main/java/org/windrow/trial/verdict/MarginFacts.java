package org.windrow.trial.verdict;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.InputException;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.TraitSummary;
import org.windrow.quantity.Estimate;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.trial.response.Response;
import org.windrow.trial.response.Trait;

/** What a verdict says of the grain's moisture and quality, and of what its money counts. */
final class MarginFacts {
  /** So many points of moisture could reverse a choice, and are told even if they may be chance. */
  private static final double MANY_POINTS = 1;

  private MarginFacts() {}

  /** What a contrast did to a trait. */
  static Fact of(Findings input, Trait trait, Findings.Contrast contrast) {
    TraitSummary summary = trait.summary();
    Response response = trait.response();
    Quantity level =
        Quantity.of(
            input.level(trait, contrast.from()), summary.percent() ? Unit.PERCENT : Unit.NONE);
    if (response == null) {
      return Fact.of("money.trait-constant", "name", summary.name(), "level", level);
    }
    Effect change = contrast.reading().apply(response);
    return Fact.of(
        "money.trait",
        "input",
        input.id(),
        "name",
        summary.name(),
        "treatment",
        contrast.ofAll() ? null : input.treatment(contrast.to()),
        "level",
        level.with(level.value() + change.estimate()),
        "percent",
        summary.percent(),
        "change",
        new Estimate(Quantity.of(change.estimate(), Unit.NONE), change.lower(), change.upper()),
        "over",
        input.treatment(contrast.from()));
  }

  /** What the money counts, if that is more than costs. */
  static List<Fact> counted(List<Trait> priced) {
    return priced.isEmpty()
        ? List.of()
        : Stream.concat(
                Stream.of(Fact.of("money.costs")),
                priced.stream()
                    .map(
                        trait ->
                            Fact.of(
                                trait.summary().name() == null ? "money.drying" : "money.premium")))
            .toList();
  }

  /** Among named treatments, which of them bear the input's cost. */
  static List<Fact> costed(Findings input) {
    DecisionSummary decision = input.decision();
    return decision != null && !input.levels().numeric() && decision.breakEvenRatio() > 0
        ? List.of(Fact.of("money.on-the-others"))
        : List.of();
  }

  /** Takes the job's results by name. These come before all other caveats. */
  static List<Fact> caveats(List<Findings> inputs, String trial, Map<String, Document> results) {
    List<Fact> caveats = new ArrayList<>();
    for (Findings input : inputs) {
      DecisionSummary decision = input.decision();
      if (decision == null) {
        continue;
      }
      if (decision.prices().drying() == null) {
        moisture(trial, results).flatMap(trait -> undried(input, trait)).ifPresent(caveats::add);
      }
      if (!input.isShown() && input.paysOtherwise()) {
        caveats.add(Fact.of("money.not-by-yield", "input", input.id()));
        Quantity highest = input.rate(input.levels().highest());
        if (input.levels().numeric() && input.bestRateEnd(1).value() >= highest.value()) {
          caveats.add(Fact.of("verdict.none-above", "input", input.id(), "rate", highest));
        }
      }
    }
    return caveats;
  }

  private static Optional<Trait> moisture(String trial, Map<String, Document> results) {
    try {
      return Optional.of(Trait.of(trial, TrialAnalysis.MOISTURE, results));
    } catch (InputException unmeasured) {
      return Optional.empty();
    }
  }

  /** Quotes the level that would cost most to dry over the control, or save most. */
  private static Optional<Fact> undried(Findings input, Trait moisture) {
    Response response = moisture.response();
    if (response == null) {
      return Optional.empty();
    }
    double control = input.levels().baseline();
    Double standard = moisture.summary().standard();
    double floor = standard == null ? 0 : standard;
    double[] doses = input.levels().doses();
    IntToDoubleFunction points =
        level ->
            Math.abs(
                Math.max(floor, input.level(moisture, doses[level]))
                    - Math.max(floor, input.level(moisture, control)));
    double least = moisture.isShown(input.input()) ? TraitSummary.LEAST_POINTS : MANY_POINTS;
    return IntStream.range(0, doses.length)
        .boxed()
        .max(Comparator.comparingDouble(points::applyAsDouble))
        .filter(level -> points.applyAsDouble(level) >= least)
        .map(level -> of(input, moisture, input.contrast(level)))
        .map(differs -> Fact.of("money.undried", "differs", differs));
  }
}
