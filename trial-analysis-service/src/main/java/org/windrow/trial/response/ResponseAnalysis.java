package org.windrow.trial.response;

import java.util.Arrays;
import java.util.List;
import org.windrow.model.InputException;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.plan.AdviceSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.spatial.Stats;

/** Publishes the weighed curves, with the best rate if there are prices. */
public final class ResponseAnalysis {
  private static final int STEPS = 40;

  private ResponseAnalysis() {}

  public static Document run(EffectsSummary effects, AdviceSettings settings) {
    Gains gains = new Gains(effects);
    if (Double.isNaN(gains.rates()[0])) {
      throw new InputException(
          "a response curve needs a numeric rate; name its column under the trial's 'rate'");
    }
    WeighedCurves curves = new WeighedCurves(gains, settings.models());
    Prices prices = settings.prices();
    Double cost =
        prices == null || !effects.unit().equals(LayerKind.YIELD.unit())
            ? null
            : prices.input() / prices.grain();
    double[] rates =
        Stats.tabulate(
            STEPS + 1, k -> curves.lowest() + (curves.highest() - curves.lowest()) * k / STEPS);
    List<Effect> curve =
        Arrays.stream(rates).mapToObj(rate -> curves.gain(curves.lowest(), rate)).toList();
    return Document.of(
            new ResponseSummary(
                effects.unit(),
                curves.families(cost),
                curve.get(STEPS),
                cost == null ? null : curves.bestRate(cost)))
        .with(
            Names.RESPONSE_CURVE,
            new Table(rates.length)
                .with("rate", rates)
                .with("gain", curve.stream().mapToDouble(Effect::estimate).toArray())
                .with("lower", curve.stream().mapToDouble(Effect::lower).toArray())
                .with("upper", curve.stream().mapToDouble(Effect::upper).toArray()));
  }
}
