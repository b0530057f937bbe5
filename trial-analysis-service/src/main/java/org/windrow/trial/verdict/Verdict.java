package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.trial.decision.Decision;
import org.windrow.trial.response.InputLevels;
import org.windrow.trial.response.Profits;
import org.windrow.trial.response.Response;
import org.windrow.trial.response.Trait;

/** Answers the farmer: what to apply, what it gains, what that is worth, and what to doubt. */
public final class Verdict {
  /** From some doses of the inputs to others. */
  private record Change(double[] from, double[] to) {}

  private final Response response;
  private final AdviceSettings settings;
  private final List<LayoutSummary> layouts;
  private final Map<String, Document> results;
  private final @Nullable Profits profits;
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
    this.layouts = layouts;
    this.results = results;
    profits = unlessAsked(() -> Profits.of(response, settings, layouts, results));
    inputs =
        IntStream.range(0, layouts.size())
            .mapToObj(
                k ->
                    Findings.of(
                        response,
                        k,
                        layouts.get(k),
                        profits,
                        settings.inputs().get(k).trial(),
                        results))
            .toList();
    first = inputs.get(0);
    several = inputs.size() > 1;
    disagreements =
        Disagreements.of(
            first,
            method -> Optional.ofNullable(results.get(Names.analysis(settings.trial(), method))));
  }

  private static @Nullable Profits unlessAsked(Supplier<Optional<Profits>> profits) {
    try {
      return profits.get().orElse(null);
    } catch (InputException question) {
      return null; // The advice quotes it.
    }
  }

  public Document checked() {
    return document(List.of());
  }

  /** Before the papers' methods are done. */
  public Document early() {
    return document(List.of(Fact.of("verdict.unchecked")));
  }

  /** The figures of a sole input stand at the top, and those of two under their ids. */
  private Document document(List<Fact> provisos) {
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
                null,
                null,
                isDecided() ? ofEach(Verdict::advice) : withoutDecision(),
                gains(),
                isDecided() ? money() : null,
                Stream.of(
                        provisos,
                        HarmFacts.of(inputs),
                        MarginFacts.caveats(inputs, settings.trial(), results),
                        Caveats.of(inputs, quoted(first), disagreements, settings.controlGiven()),
                        MarginFacts.costed(first))
                    .flatMap(List::stream)
                    .toList(),
                null,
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
                response.interaction().orElse(null),
                response.unit(),
                sole == null ? null : sole.means(),
                sole == null ? null : sole.margins(),
                sole == null ? null : sole.adjustments()))
        .with(
            Names.PLOT_MEANS,
            Table.concat(inputs.stream().map(input -> input.plain().ofPlots()).toList()));
  }

  private boolean isDecided() {
    return inputs.stream().allMatch(input -> input.decision() != null);
  }

  private Fact ofEach(Function<Findings, Fact> fact) {
    return several
        ? Fact.of("verdict.each", "inputs", inputs.stream().map(fact).toList())
        : fact.apply(first);
  }

  /** A failed decision is no input of the verdict, so what it asked is found again. */
  private Fact withoutDecision() {
    if (!first.layout().unit().equals(LayerKind.YIELD.unit())) {
      return Fact.of("verdict.no-yield");
    }
    try {
      if (Profits.of(response, settings, layouts, results).isEmpty()) {
        return Fact.of("verdict.no-prices");
      }
      Decision.usualRates(response, settings, layouts);
      return Fact.of("verdict.undecided");
    } catch (InputException question) {
      return Fact.of("verdict.asks", "question", question.fact());
    }
  }

  private static Fact advice(Findings input) {
    DecisionSummary decision = requireNonNull(input.decision());
    Object advised = input.treatment(decision.uniform().treatment());
    Double usual = input.usualRate();
    String id = input.id();
    return switch (requireNonNull(decision.action())) {
      case MAP -> Fact.of("verdict.map");
      case APPLY ->
          Fact.of(
              "verdict.apply",
              "input",
              id,
              "advised",
              advised,
              "usual",
              usual == null ? null : input.rate(usual));
      case KEEP ->
          Fact.of(usual == null ? "verdict.stay" : "verdict.keep", "input", id, "advised", advised);
      case HINT -> Fact.of("verdict.hint", "input", id, "advised", advised);
      case KEEP_IF_AS_GOOD ->
          Fact.of(
              "verdict.keep-if",
              "input",
              id,
              "advised",
              advised,
              "lower",
              input.bestRateEnd(0),
              "upper",
              input.bestRateEnd(1));
    };
  }

  /**
   * The advice against what it replaces, once an effect is shown and if both were tried. Otherwise
   * the contrast that was settled beforehand is quoted, since the largest of several is partly
   * luck.
   */
  private Optional<Change> change() {
    if (!isDecided()
        || inputs.stream().noneMatch(input -> input.isShown() || input.paysOtherwise())) {
      return Optional.empty();
    }
    double[] to =
        doses(input -> input.levels().dose(requireNonNull(input.decision()).uniform().treatment()));
    double[] usual =
        inputs.stream().allMatch(input -> input.usualRate() != null)
            ? doses(input -> requireNonNull(input.usualRate()))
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
                Findings.Contrast.of(
                    response,
                    change.from()[0],
                    change.to()[0],
                    false,
                    each -> each.gain(change.from(), change.to())))
        .orElse(input.headline());
  }

  private List<Trait> traits() {
    return profits == null ? List.of() : profits.traits();
  }

  /** Of the yield, and then of each trait that has a price. */
  private Fact gains() {
    List<Fact> all = new ArrayList<>(inputs.stream().map(this::gain).toList());
    traits()
        .forEach(
            trait -> inputs.forEach(input -> all.add(MarginFacts.of(input, trait, quoted(input)))));
    return all.size() == 1
        ? all.get(0)
        : Fact.of("verdict.each", "inputs", all.stream().distinct().toList());
  }

  private Fact gain(Findings input) {
    Findings.Contrast contrast = quoted(input);
    boolean apart = contrast.gain().lower() > 0 || contrast.gain().upper() < 0;
    Fact gave =
        Fact.of(
            contrast.ofAll() ? "verdict.others-gave" : "verdict.gave",
            "treatment",
            contrast.ofAll() ? null : input.treatment(contrast.to()),
            "mapped",
            input.isMapped(),
            "difference",
            input.gain(contrast.gain(), input.treatment(contrast.from())));
    return Fact.of(
        input.isShown()
            ? !response.tellsFromPlace(input.layout())
                ? "verdict.ground-differed"
                : apart ? "verdict.effect" : "verdict.others-differed"
            : apart
                ? "verdict.weak"
                : response.varies() ? "verdict.no-overall-effect" : "verdict.no-effect",
        "input",
        input.id(),
        "traits",
        !traits().isEmpty(),
        "gave",
        gave);
  }

  private Fact money() {
    Change change =
        change()
            .orElseGet(
                () ->
                    new Change(
                        doses(input -> input.headline().from()),
                        doses(input -> input.headline().to())));
    Findings.Contrast quoted = quoted(first);
    Effect profit =
        several
            ? requireNonNull(profits).between(change.from(), change.to())
            : first.margin(quoted);
    List<Fact> counted = MarginFacts.counted(traits());
    if (several) {
      boolean lowest = Arrays.equals(change.from(), response.doses(InputLevels::lowest));
      return Fact.of(
          change().isPresent() ? "verdict.advised-earned" : "verdict.highest-earned",
          "counted",
          counted,
          "difference",
          first.profit(profit, Fact.of(lowest ? "verdict.two-lowest" : "verdict.usual-ones")));
    }
    return Fact.of(
        quoted.ofAll() ? "verdict.others-earned" : "verdict.earned",
        "counted",
        counted,
        "treatment",
        quoted.ofAll() ? null : first.treatment(quoted.to()),
        "mapped",
        first.isMapped(),
        "difference",
        first.profit(profit, first.treatment(quoted.from())));
  }
}
