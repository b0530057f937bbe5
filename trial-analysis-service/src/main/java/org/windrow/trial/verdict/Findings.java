package org.windrow.trial.verdict;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;
import org.windrow.trial.decision.Options;
import org.windrow.trial.response.Gains;

/**
 * All that a verdict says, before it is put into words.
 *
 * @param decision absent without prices
 * @param effects each level but the control, over it
 * @param headline the contrast that was settled before any yield was seen
 */
record Findings(
    LayoutSummary layout,
    Options options,
    AdviceSettings settings,
    @Nullable DecisionSummary decision,
    @Nullable PrescriptionSummary prescription,
    double p,
    Map<String, Effect> effects,
    Contrast headline) {

  /**
   * What a treatment gains over another.
   *
   * @param treatment absent for the mean of all but the control
   */
  record Contrast(@Nullable String treatment, String over, Effect gain) {}

  static Findings of(
      LayoutSummary layout,
      EffectsSummary model,
      AdviceSettings settings,
      @Nullable DecisionSummary decision,
      @Nullable PrescriptionSummary prescription) {
    Options options = new Options(model, settings);
    Gains gains = options.gains();
    List<String> names = gains.names();
    double[] rates = gains.rates();
    // The curves know a level better where it is no treatment, has one plot, or is blurred with
    // others.
    BiFunction<Integer, Integer, Effect> gain =
        (level, over) ->
            options
                .curves()
                .filter(
                    curves ->
                        layout.treatments().size() != names.size()
                            || !gains.areReplicated()
                            || model.errors() == EffectsSummary.Errors.PASSES)
                .map(curves -> curves.gain(rates[over], rates[level]))
                .orElseGet(() -> gains.of(level, over));
    int control = names.indexOf(model.control());
    Map<String, Effect> effects = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .filter(level -> level != control)
        .forEach(level -> effects.put(names.get(level), gain.apply(level, control)));
    Contrast headline;
    if (layout.numeric()) {
      int[] order = Stats.order(rates);
      int highest = order[order.length - 1];
      headline =
          new Contrast(
              Decimals.exact(rates[highest]),
              Decimals.exact(rates[order[0]]),
              gain.apply(highest, order[0]));
    } else {
      headline =
          new Contrast(
              names.size() == 2 ? names.get(1 - control) : null,
              model.control(),
              gains.ofShares(
                  Stats.tabulate(
                      names.size(), level -> level == control ? 0 : 1.0 / (names.size() - 1)),
                  control));
    }
    return new Findings(
        layout, options, settings, decision, prescription, gains.p(), effects, headline);
  }

  EffectsSummary model() {
    return options.gains().summary();
  }

  /** Whether the response clearly varies, by however little. */
  boolean isUneven() {
    EffectsSummary.Variation variation = model().variation();
    return variation != null && variation.p() < EffectsSummary.Variation.LEVEL;
  }

  boolean isShown() {
    return p < Options.LEVEL;
  }

  /**
   * The least gain, of the highest rate or of a typical treatment, that four trials in five would
   * show.
   */
  double detectable() {
    return Gains.detectable(
        layout.numeric()
            ? headline.gain().se()
            : Stats.median(effects.values().stream().mapToDouble(Effect::se).toArray()),
        options.freedom());
  }

  /** Of the headline, in units of the rate. */
  double span() {
    return Double.parseDouble(requireNonNull(headline.treatment()))
        - Double.parseDouble(headline.over());
  }
}
