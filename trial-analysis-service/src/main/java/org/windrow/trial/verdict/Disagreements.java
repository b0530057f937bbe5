package org.windrow.trial.verdict;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.plan.Names;
import org.windrow.model.result.Effect;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LmmSummary;
import org.windrow.model.result.SdaSummary;
import org.windrow.model.result.VerdictSummary.Disagreement;
import org.windrow.model.result.ZoneModelSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.decision.Options;
import org.windrow.trial.response.Gains;

/**
 * Holds the papers' methods to the verdict. Two gains disagree if each lies outside the other's 95%
 * interval.
 */
final class Disagreements {
  private static final int LEAST_BOUNDARIES = 4;

  private final Findings findings;
  private final Function<TrialAnalysis, Optional<Document>> results;
  private final List<Disagreement> found = new ArrayList<>();
  private final String control;

  /** The level that is compared: the farthest from the control in rate, or else in gain. */
  private final String level;

  private final Effect own;

  private Disagreements(Findings findings, Function<TrialAnalysis, Optional<Document>> results) {
    this.findings = findings;
    this.results = results;
    control = findings.model().control();
    Map.Entry<String, Effect> farthest =
        Collections.max(
            findings.effects().entrySet(),
            Comparator.comparingDouble(
                entry ->
                    Math.abs(
                        findings.layout().numeric()
                            ? rate(entry.getKey()) - rate(control)
                            : entry.getValue().estimate())));
    level = farthest.getKey();
    own = farthest.getValue();
  }

  /** Takes whichever analyses have a result. */
  static List<Disagreement> of(
      Findings findings, Function<TrialAnalysis, Optional<Document>> results) {
    return new Disagreements(findings, results).find();
  }

  private double rate(String name) {
    Gains gains = findings.options().gains();
    return gains.rates()[gains.names().indexOf(name)];
  }

  private List<Disagreement> find() {
    compare(TrialAnalysis.LMM, result -> mixedModel(result.summary(LmmSummary.class)));
    compare(TrialAnalysis.GWR, result -> gwr(result.summary(GwrSummary.class)));
    compare(TrialAnalysis.SDA, result -> boundaries(result.summary(SdaSummary.class)));
    compare(TrialAnalysis.CURVES, result -> curve(result.table(Names.MEAN_CURVE)));
    compare(TrialAnalysis.ZONE_MODEL, result -> means(result.table(Names.ZONE_MEANS), "treatment"));
    compare(
        TrialAnalysis.REPLANTING, result -> means(result.table(Names.REPLANTED_MEANS), "batch"));
    boolean varies = findings.isUneven();
    results
        .apply(TrialAnalysis.GWR)
        .filter(
            result ->
                !varies && result.summary(GwrSummary.class).model() == GwrSettings.Model.LOCAL)
        .ifPresent(result -> found.add(new Disagreement(TrialAnalysis.GWR, null, null, null)));
    results
        .apply(TrialAnalysis.ZONE_MODEL)
        .map(result -> result.summary(ZoneModelSummary.class).tests().get("interaction"))
        .filter(test -> !varies && test.p() < Options.LEVEL)
        .ifPresent(test -> found.add(new Disagreement(TrialAnalysis.ZONE_MODEL, null, null, null)));
    return found;
  }

  private void compare(TrialAnalysis method, Function<Document, Optional<Effect>> gain) {
    results
        .apply(method)
        .flatMap(gain)
        .filter(
            other ->
                Math.abs(other.estimate() - own.estimate())
                    > Math.max(other.upper() - other.estimate(), own.upper() - own.estimate()))
        .ifPresent(other -> found.add(new Disagreement(method, level, control, other)));
  }

  private Optional<Effect> mixedModel(LmmSummary model) {
    return model.control() == null
        ? model.effects().values().stream().findFirst().map(this::overTheSpan)
        : Optional.ofNullable(model.effects().get(level));
  }

  private Optional<Effect> gwr(GwrSummary gwr) {
    if (gwr.curve() == GwrSettings.Curve.LINEAR) {
      return Optional.of(overTheSpan(gwr.globalEffect()));
    }
    return Optional.ofNullable(gwr.globalEffects().get("gain." + level))
        .filter(gain -> gwr.baseline().equals(control));
  }

  private Effect overTheSpan(Effect slope) {
    double span = rate(level) - rate(control);
    return normal(span * slope.estimate(), Math.abs(span) * slope.se());
  }

  /** The verdict's gain, times the share of its gains that the boundaries show. */
  private Optional<Effect> boundaries(SdaSummary sda) {
    ToDoubleFunction<String> gain =
        name -> Optional.ofNullable(findings.effects().get(name)).map(Effect::estimate).orElse(0.0);
    double[] weights =
        sda.boundaries().stream().mapToDouble(boundary -> Math.sqrt(boundary.blocks())).toArray();
    double[] expected =
        Stats.times(
            weights,
            sda.boundaries().stream()
                .mapToDouble(
                    boundary ->
                        gain.applyAsDouble(boundary.treatment())
                            - gain.applyAsDouble(boundary.control()))
                .toArray());
    double[] seen =
        Stats.times(
            weights,
            sda.boundaries().stream().mapToDouble(SdaSummary.Boundary::meanEffect).toArray());
    double squares = Stats.dot(expected, expected);
    if (weights.length < LEAST_BOUNDARIES || !(squares > 0)) {
      return Optional.empty();
    }
    double share = Stats.dot(expected, seen) / squares;
    double variance =
        Math.max(0, Stats.dot(seen, seen) / squares - share * share) / (weights.length - 1);
    return Optional.of(
        FixedEffects.effect(
            share * own.estimate(),
            Math.abs(own.estimate()) * Math.sqrt(variance),
            weights.length - 1));
  }

  /** Its gains are over the lowest rate, so it serves only where that is the control. */
  private Optional<Effect> curve(Table curve) {
    int last = curve.rows() - 1;
    return Optional.of(normal(curve.numbers("gain")[last], curve.numbers("gainSe")[last]))
        .filter(gain -> rate(control) == Stats.min(findings.options().gains().rates()));
  }

  /** The means share errors that their difference does not have, so this errs towards agreement. */
  private Optional<Effect> means(Table means, String column) {
    Function<String, int[]> rows =
        name ->
            IntStream.range(0, means.rows())
                .filter(i -> means.texts(column)[i].equals(name))
                .toArray();
    BiFunction<String, String, Double> mean =
        (name, figure) -> Stats.mean(Stats.select(means.numbers(figure), rows.apply(name)));
    double gain = mean.apply(level, "mean") - mean.apply(control, "mean");
    double se = Math.hypot(mean.apply(level, "se"), mean.apply(control, "se"));
    return Double.isFinite(gain + se) && rows.apply(level).length == rows.apply(control).length
        ? Optional.of(normal(gain, se))
        : Optional.empty();
  }

  private static Effect normal(double estimate, double se) {
    return FixedEffects.effect(estimate, se, 1000);
  }
}
