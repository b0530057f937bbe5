package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Profits;
import org.windrow.trial.response.Response;

/** Answers the farmer: what to apply, what it gains, what that is worth, and what to doubt. */
public final class Verdict {
  /** From some doses of the inputs to others. */
  private record Change(double[] from, double[] to) {}

  private final Response response;
  private final AdviceSettings settings;
  private final Map<String, Document> results;
  private final List<Findings> inputs;
  private final Findings first;
  private final boolean several;
  private final List<VerdictSummary.Disagreement> disagreements;

  /** Takes each input's layout, and the job's results by name. */
  public Verdict(
      Response response,
      AdviceSettings settings,
      List<LayoutSummary> layouts,
      Map<String, Document> results) {
    this.response = response;
    this.settings = settings;
    this.results = results;
    inputs =
        IntStream.range(0, layouts.size())
            .mapToObj(
                k -> Findings.of(response, k, layouts.get(k), settings.inputs().get(k), results))
            .toList();
    first = inputs.get(0);
    several = inputs.size() > 1;
    disagreements =
        Disagreements.of(
            first,
            method -> Optional.ofNullable(results.get(Names.analysis(settings.trial(), method))));
  }

  public Document checked() {
    return document(List.of());
  }

  /** Before the papers' methods are done. */
  public Document early() {
    return document(
        List.of("The other methods have not checked this verdict yet, and may add warnings."));
  }

  /** The figures of a sole input stand at the top, and those of two under their ids. */
  private Document document(List<String> provisos) {
    VerdictSummary.Sentences metric = sentences(UnitSystem.METRIC, provisos);
    VerdictSummary.Sentences us = sentences(UnitSystem.US, provisos);
    ResponseSummary curves =
        Findings.summary(
            results,
            Names.analysis(settings.trial(), TrialAnalysis.RESPONSE),
            ResponseSummary.class);
    Map<String, VerdictSummary.Input> figures = new LinkedHashMap<>();
    inputs.forEach(
        input -> figures.put(requireNonNullElse(input.levels().id(), ""), input.figures(curves)));
    VerdictSummary.Input sole = figures.get("");
    return Document.of(
        new VerdictSummary(
            metric.text(),
            us.text(),
            metric.advice(),
            metric.gain(),
            metric.money(),
            metric.caveats(),
            us,
            response.p(),
            sole == null ? null : sole.control(),
            sole == null ? null : sole.effects(),
            sole == null || !first.layout().numeric() ? null : sole.response(),
            sole == null ? null : sole.detectable(),
            sole == null ? null : response.varies(),
            sole == null ? null : sole.blur(),
            sole == null ? null : sole.bestRate(),
            disagreements,
            sole == null ? figures : null,
            response.interaction().orElse(null)));
  }

  private boolean isDecided() {
    return inputs.stream().allMatch(input -> input.decision() != null);
  }

  private VerdictSummary.Sentences sentences(UnitSystem units, List<String> provisos) {
    return new VerdictSummary.Sentences(
        isDecided()
            ? ofEach(input -> named(input, advice(input, input.words(units))))
            : withoutDecision(),
        ofEach(input -> gain(input, input.words(units))),
        isDecided() ? money(first.words(units)) : null,
        Stream.concat(
                provisos.stream(), Caveats.of(inputs, quoted(first), disagreements, units).stream())
            .toList());
  }

  private String ofEach(Function<Findings, String> sentence) {
    return inputs.stream().map(sentence).collect(Collectors.joining(" "));
  }

  private String named(Findings input, String sentence) {
    return several
        ? "For " + input.levels().id() + ", " + StringUtils.uncapitalize(sentence)
        : sentence;
  }

  private String withoutDecision() {
    return !first.layout().unit().equals(LayerKind.YIELD.unit())
        ? "Nothing is advised, because only a yield can be priced."
        : first.settings().prices() == null
            ? "To learn what to apply, give the trial its prices."
            : "Nothing is advised, because the profit could not be worked out.";
  }

  private static String advice(Findings input, Wording words) {
    DecisionSummary decision = requireNonNull(input.decision());
    DecisionSummary.Choice uniform = decision.uniform();
    String advised = words.treatment(uniform.treatment());
    if (input.isMapped()) {
      return "Apply the prescription map.";
    }
    if (uniform.rate() == null) {
      return (uniform.treatment().equals(decision.baseline()) ? "Stay with " : "Apply ")
          + advised
          + ".";
    }
    Double usual = input.settings().usualRate();
    if (usual != null) {
      return usual.equals(uniform.rate())
          ? "Keep your usual rate of " + words.rate(usual) + "."
          : "Apply " + advised + " in place of your usual " + words.rate(usual) + ".";
    }
    if (input.layout().confounded() != null) {
      return "Keep your usual rate: this trial only hints at " + advised + ".";
    }
    double least = Double.parseDouble(uniform.asGood().get(0));
    double most = Double.parseDouble(uniform.asGood().get(1));
    return input.isShown() || least == most
        ? "Apply " + advised + "."
        : "Keep your usual rate if it is from "
            + words.rates(least, most)
            + ". Otherwise apply "
            + advised
            + ".";
  }

  /**
   * The advice against what it replaces, once an effect is shown and if both were tried. Otherwise
   * the contrast that was settled beforehand is quoted, since the largest of several is partly
   * luck.
   */
  private Optional<Change> change() {
    if (!isDecided() || inputs.stream().noneMatch(Findings::isShown)) {
      return Optional.empty();
    }
    double[] to =
        doses(input -> input.levels().dose(requireNonNull(input.decision()).uniform().treatment()));
    double[] usual =
        inputs.stream().allMatch(input -> input.settings().usualRate() != null)
            ? doses(input -> requireNonNull(input.settings().usualRate()))
            : to;
    double[] from = Arrays.equals(usual, to) ? response.doses(InputLevels::baseline) : usual;
    boolean tried =
        inputs.stream()
            .allMatch(
                each ->
                    each.levels().spans(from[each.input()])
                        && each.levels().spans(to[each.input()]));
    return tried && !Arrays.equals(from, to) ? Optional.of(new Change(from, to)) : Optional.empty();
  }

  private double[] doses(ToDoubleFunction<Findings> dose) {
    return inputs.stream().mapToDouble(dose).toArray();
  }

  /** What the advice gains cannot be split between two inputs, so each has its headline. */
  private Findings.Contrast quoted(Findings input) {
    return change()
        .filter(change -> !several)
        .map(
            change ->
                new Findings.Contrast(
                    change.from()[0],
                    change.to()[0],
                    false,
                    response.gain(change.from(), change.to())))
        .orElse(input.headline());
  }

  private static String subject(Findings input, Findings.Contrast contrast, Wording words) {
    return contrast.ofAll()
        ? "on average the other treatments"
        : words.treatment(input.levels().name(contrast.to()))
            + (input.isMapped() ? " everywhere" : "");
  }

  private String gain(Findings input, Wording words) {
    Findings.Contrast contrast = quoted(input);
    boolean apart = contrast.gain().lower() > 0 || contrast.gain().upper() < 0;
    String of = input.ofInput();
    String treatment = several ? "The rate" : "The treatment";
    String finding =
        input.isShown()
            ? input.layout().confounded() != null
                ? "The treated ground differed" + (several ? " with the rate" + of : "")
                : apart
                    ? treatment + of + " had an effect"
                    : treatment + "s" + of + " differed, but not clearly these"
            : apart
                ? "The evidence of an effect" + of + " is weak"
                : response.varies()
                    ? "Over the whole field no effect was shown"
                    : "No effect" + of + " was shown";
    return finding
        + ": "
        + subject(input, contrast, words)
        + " gave "
        + words.gain(contrast.gain(), words.treatment(input.levels().name(contrast.from())))
        + ".";
  }

  private String money(Wording words) {
    Change change =
        change()
            .orElseGet(
                () ->
                    new Change(
                        doses(input -> input.headline().from()),
                        doses(input -> input.headline().to())));
    Findings.Contrast quoted = quoted(first);
    Effect profit =
        Profits.of(response, settings)
            .orElseThrow()
            .between(
                change.from(),
                change.to(),
                several ? response.gain(change.from(), change.to()) : quoted.gain());
    String subject =
        !several
            ? subject(first, quoted, words)
            : change().isPresent() ? "the advised rates" : "the two highest rates";
    String over =
        !several
            ? words.treatment(first.levels().name(quoted.from()))
            : Arrays.equals(change.from(), response.doses(InputLevels::lowest))
                ? "the two lowest"
                : "your usual ones";
    return "After costs, " + subject + " earned " + words.profit(profit, over) + ".";
  }
}
