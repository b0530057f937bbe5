package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.windrow.fact.Fact;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.VerdictSummary.Adjustment;
import org.windrow.spatial.Stats;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Response;

/** The way from the difference of the plain means to the verdict's gain, cause by cause. */
final class Adjustments {
  /** Of the gain's standard error. Less is not worth a sentence. */
  private static final double LEAST_DIFFERENCE = 0.1;

  private static final double LEAST_PART = 0.02;

  private Adjustments() {}

  /** For each level but the control. The ground's is what the other causes leave. */
  static Map<String, Adjustment> of(Findings findings) {
    Map<String, Adjustment> all = new LinkedHashMap<>();
    double[] own =
        findings.levels().names().stream()
            .map(findings.effects()::get)
            .mapToDouble(gain -> gain == null ? 0 : gain.estimate())
            .toArray();
    boolean several = findings.response().inputs().size() > 1;
    double[] ofPairs = several ? gainsOfPairs(findings) : own;
    int others = ofPairs.length / own.length;
    double[] ownOfPairs = Stats.tabulate(ofPairs.length, pair -> own[pair / others]);
    for (EffectsSummary.InMean parts : findings.levels().inMeans()) {
      String level = parts.level();
      double plain = findings.plain().difference(level, findings.control()).orElse(Double.NaN);
      Effect gain = findings.effects().get(level);
      if (gain != null && Double.isFinite(plain)) {
        double[] shares = Stats.unboxed(parts.shares());
        double mixed = Stats.dot(shares, ownOfPairs);
        double expected = Stats.dot(shares, ofPairs);
        all.put(
            level,
            new Adjustment(
                plain,
                gain.estimate() - mixed,
                expected + parts.past() - plain,
                0 - parts.past(),
                several ? mixed - expected : null));
      }
    }
    return all;
  }

  /** Over the two lowest rates, with a row for each rate of this input. */
  private static double[] gainsOfPairs(Findings findings) {
    Response response = findings.response();
    int input = findings.input();
    double[] lowest = response.doses(InputLevels::lowest);
    double[] other = response.inputs().get(1 - input).doses();
    return Arrays.stream(findings.levels().doses())
        .flatMap(
            own ->
                Arrays.stream(other)
                    .map(
                        dose ->
                            response.mean(
                                lowest,
                                Response.with(Response.with(lowest, input, own), 1 - input, dose))))
        .toArray();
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
    causes.put("input", requireNonNullElse(parts.otherInput(), 0.0));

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
            "input",
            findings.id(),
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
