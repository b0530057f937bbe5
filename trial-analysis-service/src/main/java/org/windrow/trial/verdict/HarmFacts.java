package org.windrow.trial.verdict;

import java.util.List;
import org.windrow.fact.Fact;
import org.windrow.model.field.LayerKind;

/** Says which rates harmed the crop. */
final class HarmFacts {
  private HarmFacts() {}

  static List<Fact> of(List<Findings> inputs) {
    return inputs.stream()
        .filter(input -> input.layout().unit().equals(LayerKind.YIELD.unit()))
        .filter(input -> input.layout().confounded() == null)
        .flatMap(input -> input.levels().harmful().stream().map(rate -> of(input, rate)))
        .toList();
  }

  private static Fact of(Findings input, double rate) {
    double sound = input.levels().soundBelow(rate);
    return Fact.of(
        "harm.rate",
        "input",
        input.id(),
        "rate",
        input.treatment(rate),
        "difference",
        input.gain(input.response().gain(input.input(), sound, rate), input.treatment(sound)));
  }
}
