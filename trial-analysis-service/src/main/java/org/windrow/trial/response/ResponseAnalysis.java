package org.windrow.trial.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.Prices;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.JointEffectsSummary;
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
            : prices.ofInput() / prices.grain().value();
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
            withEffects(new Table(rates.length).with("rate", rates), "gain", curve));
  }

  /**
   * For two inputs. Each one's curve is that at the middle of the other's rates. Best rates are
   * absent without prices.
   */
  public static Document ofTwo(
      JointEffectsSummary model,
      WeighedSurfaces surfaces,
      IntFunction<Optional<BestRate>> bestRates) {
    Map<String, ResponseSummary.Input> inputs = new LinkedHashMap<>();
    List<Table> curves = new ArrayList<>();
    for (int k = 0; k < 2; k++) {
      int input = k;
      double lowest = surfaces.lowest(input);
      double[] rates =
          Stats.tabulate(
              STEPS + 1, step -> lowest + (surfaces.highest(input) - lowest) * step / STEPS);
      List<Effect> curve =
          Arrays.stream(rates).mapToObj(rate -> surfaces.gain(input, lowest, rate)).toList();
      String id = model.inputs().get(input).id();
      inputs.put(
          id, new ResponseSummary.Input(curve.get(STEPS), bestRates.apply(input).orElse(null)));
      curves.add(
          withEffects(
              new Table(rates.length)
                  .with("input", Collections.nCopies(rates.length, id).toArray(String[]::new))
                  .with("rate", rates),
              "gain",
              curve));
    }
    return Document.of(
            new ResponseSummary(
                model.unit(),
                surfaces.families(),
                surfaces.gain(
                    Stats.tabulate(2, surfaces::lowest), Stats.tabulate(2, surfaces::highest)),
                null,
                inputs,
                surfaces.interaction()))
        .with(Names.RESPONSE_CURVES, Table.concat(curves));
  }

  /** Adds the estimates under a name, and their intervals. */
  public static Table withEffects(Table table, String name, List<Effect> effects) {
    return table
        .with(name, effects.stream().mapToDouble(Effect::estimate).toArray())
        .with("lower", effects.stream().mapToDouble(Effect::lower).toArray())
        .with("upper", effects.stream().mapToDouble(Effect::upper).toArray());
  }
}
