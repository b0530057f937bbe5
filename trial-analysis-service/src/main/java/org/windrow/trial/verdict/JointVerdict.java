package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;
import org.windrow.trial.decision.JointDecision;
import org.windrow.trial.decision.Options;
import org.windrow.trial.response.Gains;
import org.windrow.trial.response.WeighedSurfaces;

/**
 * The verdict on a trial of two inputs: what to apply of each, what each gains, and what to doubt.
 */
public final class JointVerdict {
  private static final double MOST_CORRELATION = 0.5;

  private final Task.JointAdvice advice;
  private final JointEffectsSummary model;
  private final WeighedSurfaces surfaces;
  private final List<LayoutSummary> layouts;
  private final @Nullable JointDecision decision;

  /** The decision is absent without prices. */
  public JointVerdict(
      Task.JointAdvice advice,
      JointEffectsSummary model,
      WeighedSurfaces surfaces,
      List<LayoutSummary> layouts,
      @Nullable JointDecision decision) {
    this.advice = advice;
    this.model = model;
    this.surfaces = surfaces;
    this.layouts = layouts;
    this.decision = decision;
  }

  public Document document() {
    VerdictSummary.Sentences metric = sentences(UnitSystem.METRIC);
    VerdictSummary.Sentences us = sentences(UnitSystem.US);
    Map<String, VerdictSummary.Input> inputs = new LinkedHashMap<>();
    IntStream.range(0, 2).forEach(input -> inputs.put(name(input), figures(input)));
    return Document.of(
        new VerdictSummary(
            metric.text(),
            us.text(),
            metric.advice(),
            metric.gain(),
            metric.money(),
            metric.caveats(),
            us,
            surfaces.p(),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            List.of(),
            inputs,
            surfaces.interaction()));
  }

  private VerdictSummary.Input figures(int input) {
    Map<String, Effect> effects = new LinkedHashMap<>();
    model.inputs().get(input).rates().stream()
        .skip(1)
        .forEach(
            rate ->
                effects.put(
                    Decimals.exact(rate), surfaces.gain(input, surfaces.lowest(input), rate)));
    return new VerdictSummary.Input(
        surfaces.p(input),
        Decimals.exact(surfaces.lowest(input)),
        effects,
        headline(input).estimate() / (surfaces.highest(input) - surfaces.lowest(input)),
        detectable(input),
        model.inputs().get(input).blur(),
        decision == null ? null : decision.bestRate(input),
        decision == null ? null : decision.advised()[input]);
  }

  private String name(int input) {
    return model.inputs().get(input).id();
  }

  private Effect headline(int input) {
    return surfaces.gain(input, surfaces.lowest(input), surfaces.highest(input));
  }

  private double detectable(int input) {
    return Gains.detectable(headline(input).se(), surfaces.freedom());
  }

  private boolean isShown(int input) {
    return surfaces.p(input) < Options.LEVEL;
  }

  private VerdictSummary.Sentences sentences(UnitSystem units) {
    List<Wording> words =
        layouts.stream().map(layout -> new Wording(layout, advice.prices(), units)).toList();
    JointDecision decided = decision;
    return new VerdictSummary.Sentences(
        decided == null
            ? Verdict.withoutDecision(layouts.get(0), advice.prices())
            : ofEach(
                input ->
                    "For "
                        + name(input)
                        + ", "
                        + StringUtils.uncapitalize(
                            Verdict.onRate(
                                decided.choice(input),
                                advice.inputs().get(input).usualRate(),
                                layouts.get(input),
                                isShown(input),
                                words.get(input)))),
        ofEach(input -> gain(input, words.get(input))),
        decided == null ? null : money(decided, words.get(0)),
        caveats(words));
  }

  private static String ofEach(IntFunction<String> sentence) {
    return sentence.apply(0) + " " + sentence.apply(1);
  }

  private String gain(int input, Wording words) {
    Effect gain = headline(input);
    boolean apart = gain.lower() > 0 || gain.upper() < 0;
    String finding =
        !isShown(input)
            ? (apart ? "The evidence of an effect of %s is weak" : "No effect of %s was shown")
            : layouts.get(input).confounded() != null
                ? "The ground differed with the rate of %s"
                : apart
                    ? "The rate of %s had an effect"
                    : "The rates of %s differed, but not clearly these";
    return finding.replace("%s", name(input))
        + ": "
        + words.treatment(Decimals.exact(surfaces.highest(input)))
        + " gave "
        + words.gain(gain, words.treatment(Decimals.exact(surfaces.lowest(input))))
        + ".";
  }

  /**
   * The advice against what it replaces, once an effect is shown. Until then, a contrast that does
   * not depend on the yields.
   */
  private String money(JointDecision decided, Wording words) {
    double[] lowest = Stats.tabulate(2, surfaces::lowest);
    boolean hasUsual = advice.inputs().stream().allMatch(input -> input.usualRate() != null);
    double[] usual =
        hasUsual
            ? advice.inputs().stream()
                .mapToDouble(input -> requireNonNull(input.usualRate()))
                .toArray()
            : lowest;
    double[] from = Arrays.equals(usual, decided.advised()) ? lowest : usual;
    return (!isShown(0) && !isShown(1)) || Arrays.equals(from, decided.advised())
        ? "After costs, the two highest rates earned "
            + words.profit(
                decided.profit(lowest, Stats.tabulate(2, surfaces::highest)), "the two lowest")
            + "."
        : "After costs, the advised rates earned "
            + words.profit(
                decided.profit(from, decided.advised()),
                Arrays.equals(from, lowest) ? "the two lowest" : "your usual ones")
            + ".";
  }

  private List<String> caveats(List<Wording> words) {
    List<String> caveats = new ArrayList<>();
    if (!isShown(0) && !isShown(1)) {
      caveats.add("This trial shows little.");
    }
    IntStream.range(0, 2).forEach(input -> caveats.addAll(onInput(input, words.get(input))));
    if (Math.abs(model.correlation()) > MOST_CORRELATION) {
      caveats.add(
          "The two rates mostly changed together, so their effects are hard to tell apart.");
    }
    if (model.errors() == EffectsSummary.Errors.INDEPENDENT
        && layouts.stream().noneMatch(layout -> layout.design() == LayoutSummary.Design.PLOTS)) {
      caveats.add(Caveats.INDEPENDENT);
    }
    Effect interaction = surfaces.interaction();
    caveats.add(
        interaction.p() >= Options.LEVEL
            ? "The two inputs were not shown to depend on each other."
            : "Each input gained "
                + (interaction.estimate() > 0 ? "more" : "less")
                + " where there was more of the other. The gains above are at the middle of the"
                + " other's rates.");
    if (layouts.get(0).hasPositions()) {
      caveats.add("With two inputs, the response is taken to be the same across the field.");
    }
    IntStream.range(0, 2)
        .boxed()
        .flatMap(input -> Caveats.onUnits(layouts.get(input), words.get(input)).stream())
        .distinct()
        .forEach(caveats::add);
    caveats.add(Caveats.ONE_SEASON);
    return caveats;
  }

  private List<String> onInput(int input, Wording words) {
    List<String> caveats = new ArrayList<>();
    String name = name(input);
    String confounded = layouts.get(input).confounded();
    if (confounded != null) {
      caveats.add("Take what this says of " + name + " as a hint and no more: " + confounded + ".");
    }
    if (!isShown(input)) {
      caveats.add(
          "There may still be an effect of "
              + name
              + ". This trial could only be counted on to show a gain of "
              + words.amount(detectable(input))
              + " or more.");
    }
    if (decision == null) {
      return caveats;
    }
    double least = decision.least(input);
    double most = decision.most(input);
    if (least < most) {
      caveats.add(
          "The best rate of " + name + " could be anywhere from " + words.rates(least, most) + ".");
    }
    if (most == surfaces.highest(input) && isShown(input)) {
      caveats.add(
          "No more " + name + " than " + words.rate(most) + " was tried, and more may pay.");
    } else if (least == surfaces.lowest(input) && least > 0) {
      caveats.add(
          "No less "
              + name
              + " than "
              + words.rate(least)
              + " was tried, and less may pay better.");
    }
    Double usual = advice.inputs().get(input).usualRate();
    if (usual != null && (usual < surfaces.lowest(input) || usual > surfaces.highest(input))) {
      caveats.add(
          "Your usual rate of "
              + name
              + " lies outside those tried, "
              + words.rates(surfaces.lowest(input), surfaces.highest(input))
              + ".");
    }
    return caveats;
  }
}
