package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.Effect;
import org.windrow.model.result.VerdictSummary.Disagreement;
import org.windrow.trial.crosscheck.Contrast;
import org.windrow.trial.crosscheck.CrossCheck;
import org.windrow.trial.crosscheck.CrossChecks;
import org.windrow.trial.response.InputLevels;

/**
 * Holds the cross-checks to the verdict. Two gains disagree if each lies outside the other's 95%
 * interval.
 */
final class Disagreements {
  private Disagreements() {}

  /** Takes whichever analyses have a result. */
  static List<Disagreement> of(
      Findings findings, Function<TrialAnalysis, Optional<Document>> results) {
    Contrast contrast = widestContrast(findings);
    List<Disagreement> onGain = new ArrayList<>();
    List<Disagreement> onVariation = new ArrayList<>();
    for (TrialAnalysis method : TrialAnalysis.CROSS_CHECKS) {
      Optional<Document> result = results.apply(method);
      CrossCheck check = CrossChecks.of(method);
      Effect other = result.flatMap(done -> check.gain(done, contrast)).orElse(null);
      if (other != null && disagree(contrast.own(), other)) {
        onGain.add(new Disagreement(method, contrast.treatment(), contrast.control(), other));
      }
      if (!findings.isUneven() && result.filter(check::showsVariation).isPresent()) {
        onVariation.add(new Disagreement(method, null, null, null));
      }
    }
    return Stream.concat(onGain.stream(), onVariation.stream()).toList();
  }

  /** Says what was measured of each disagreement, and what is left unexplained. */
  static List<Fact> facts(Findings findings, List<Disagreement> disagreements) {
    List<Fact> facts = new ArrayList<>();
    List<Disagreement> onGain =
        disagreements.stream().filter(other -> other.gain() != null).toList();
    if (!onGain.isEmpty()) {
      facts.add(onGain(findings, onGain));
    }
    Double asUneven = findings.response().variation().map(test -> test.p()).orElse(null);
    disagreements.stream()
        .filter(other -> other.gain() == null)
        .map(
            other ->
                Fact.of(
                    "verdict.method-varies", "method", other.method().title(), "share", asUneven))
        .forEach(facts::add);
    return facts;
  }

  private static Fact onGain(Findings findings, List<Disagreement> others) {
    String level = requireNonNull(others.get(0).treatment());
    Effect own = requireNonNull(findings.effects().get(level));
    double blur =
        Optional.ofNullable(Adjustments.of(findings).get(level))
            .map(parts -> parts.blur())
            .orElse(0.0);
    Effect blurred =
        new Effect(
            own.estimate() - blur, own.se(), own.p(), own.lower() - blur, own.upper() - blur);
    return Fact.of(
        "verdict.methods-disagree",
        "treatment",
        findings.treatment(level),
        "control",
        findings.treatment(findings.control()),
        "gain",
        findings.amount(own.estimate()),
        "others",
        others.stream()
            .map(
                other ->
                    Fact.of(
                        "verdict.by-method",
                        "gain",
                        findings.amount(requireNonNull(other.gain()).estimate()),
                        "method",
                        other.method().title()))
            .toList(),
        "blur",
        others.stream().anyMatch(other -> disagree(blurred, requireNonNull(other.gain())))
            ? null
            : findings.amount(Math.abs(blur)));
  }

  private static boolean disagree(Effect own, Effect other) {
    return Math.abs(other.estimate() - own.estimate())
        > Math.max(other.upper() - other.estimate(), own.upper() - own.estimate());
  }

  /** With the treatment that is farthest from the control in rate, or else in gain. */
  static Contrast widestContrast(Findings findings) {
    InputLevels levels = findings.levels();
    String control = findings.control();
    Map<String, Double> rates = new HashMap<>();
    for (int k = 0; findings.layout().numeric() && k < levels.names().size(); k++) {
      rates.put(levels.names().get(k), levels.doses()[k]);
    }
    ToDoubleFunction<Map.Entry<String, Effect>> distance =
        entry ->
            Math.abs(
                rates.isEmpty()
                    ? entry.getValue().estimate()
                    : requireNonNull(rates.get(entry.getKey()))
                        - requireNonNull(rates.get(control)));
    return new Contrast(
        Collections.max(findings.effects().entrySet(), Comparator.comparingDouble(distance))
            .getKey(),
        control,
        rates,
        findings.effects());
  }
}
