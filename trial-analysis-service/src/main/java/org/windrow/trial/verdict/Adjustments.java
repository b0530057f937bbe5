package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.windrow.fact.Fact;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.VerdictSummary.Adjustment;
import org.windrow.spatial.Stats;
import org.windrow.trial.response.Gains;

/** The way from the difference of the plain means to the verdict's gain, cause by cause. */
final class Adjustments {
  /** Of the gain's standard error. Less is not worth a sentence. */
  private static final double LEAST_DIFFERENCE = 0.1;

  private static final double LEAST_PART = 0.02;

  private Adjustments() {}

  /** For each level but the control. The ground's is what the other causes leave. */
  static Map<String, Adjustment> of(Findings findings) {
    Map<String, Adjustment> all = new LinkedHashMap<>();
    Gains gains = findings.response().gains().orElse(null);
    if (gains == null) {
      return all;
    }
    double[] own =
        gains.names().stream()
            .map(findings.effects()::get)
            .mapToDouble(gain -> gain == null ? 0 : gain.estimate())
            .toArray();
    for (EffectsSummary.InMean parts : gains.summary().inMeans()) {
      String level = parts.level();
      double plain = findings.plain().difference(level, findings.control()).orElse(Double.NaN);
      if (findings.effects().containsKey(level) && Double.isFinite(plain)) {
        double mixed = Stats.dot(Stats.unboxed(parts.shares()), own);
        all.put(
            level,
            new Adjustment(
                plain,
                own[gains.names().indexOf(level)] - mixed,
                mixed + parts.past() - plain,
                0 - parts.past()));
      }
    }
    return all;
  }

  /** Why one level's gain is not the plain difference, if it is not. */
  static Optional<Fact> explained(Findings findings, String level) {
    Adjustment parts = of(findings).get(level);
    double gain = requireNonNull(findings.effects().get(level)).estimate();
    double se = requireNonNull(findings.effects().get(level)).se();
    if (parts == null || !(Math.abs(gain - parts.plain()) > LEAST_DIFFERENCE * se)) {
      return Optional.empty();
    }
    Map<String, Double> causes = new LinkedHashMap<>();
    causes.put("blur", parts.blur());
    causes.put("ground", parts.ground());
    causes.put("past", parts.past());

    List<Fact> steps = new ArrayList<>();
    causes.forEach(
        (cause, size) -> {
          if (Math.abs(size) > LEAST_PART * se) {
            steps.add(
                Fact.of(
                    "verdict.adjusts",
                    "adds",
                    size > 0,
                    "size",
                    findings.amount(Math.abs(size)),
                    "cause",
                    cause));
          }
        });
    return Optional.of(
        Fact.of(
            "verdict.from-plain",
            "treatment",
            findings.treatment(level),
            "control",
            findings.treatment(findings.control()),
            "more",
            parts.plain() >= 0,
            "plain",
            findings.amount(Math.abs(parts.plain())),
            "steps",
            steps));
  }
}
