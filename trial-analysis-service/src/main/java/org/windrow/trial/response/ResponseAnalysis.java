package org.windrow.trial.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.job.AdviceSettings;
import org.windrow.model.result.BestRate;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.ResponseSummary;
import org.windrow.spatial.Stats;

/** Publishes the weighed curves, with the best rate if there are prices. */
public final class ResponseAnalysis {
  private static final int STEPS = 40;

  private ResponseAnalysis() {}

  /** Each input's curve is that at the middle of any other's rates. */
  public static Document run(
      Response response,
      AdviceSettings settings,
      List<LayoutSummary> layouts,
      Map<String, Document> results) {
    if (!response.inputs().get(0).numeric()) {
      throw InputException.of("effects.curve-needs-rate").about("rate");
    }
    Optional<Profits> profits;
    try {
      profits = Profits.of(response, settings, layouts, results);
    } catch (InputException question) {
      // The decision asks it, and the curves need no answer.
      profits = Optional.empty();
    }
    List<BestRate> bestRates = profits.map(Profits::bestRates).orElse(List.of());
    Map<String, ResponseSummary.Input> named = new LinkedHashMap<>();
    List<Table> curves = new ArrayList<>();
    for (int k = 0; k < response.inputs().size(); k++) {
      int input = k;
      InputLevels levels = response.inputs().get(input);
      double[] rates =
          Stats.tabulate(STEPS + 1, step -> levels.lowest() + levels.span() * step / STEPS);
      List<Effect> curve =
          Arrays.stream(rates)
              .mapToObj(rate -> response.gain(input, levels.lowest(), rate))
              .toList();
      Table table = new Table(rates.length);
      if (levels.id() != null) {
        named.put(
            levels.id(),
            new ResponseSummary.Input(
                curve.get(STEPS), bestRates.isEmpty() ? null : bestRates.get(input)));
        table.with("input", Collections.nCopies(rates.length, levels.id()).toArray(String[]::new));
      }
      curves.add(withEffects(table.with("rate", rates), "gain", curve));
    }
    return Document.of(
            new ResponseSummary(
                response.unit(),
                response.families(profits.map(Profits::payoff).orElse(null)),
                response.gain(
                    response.doses(InputLevels::lowest), response.doses(InputLevels::highest)),
                bestRates.size() == 1 ? bestRates.get(0) : null,
                named.isEmpty() ? null : named,
                response.interaction().orElse(null)))
        .with(named.isEmpty() ? Names.RESPONSE_CURVE : Names.RESPONSE_CURVES, Table.concat(curves));
  }

  /** Adds the estimates under a name, and their intervals. */
  public static Table withEffects(Table table, String name, List<Effect> effects) {
    return table
        .with(name, effects.stream().mapToDouble(Effect::estimate).toArray())
        .with("lower", effects.stream().mapToDouble(Effect::lower).toArray())
        .with("upper", effects.stream().mapToDouble(Effect::upper).toArray());
  }
}
