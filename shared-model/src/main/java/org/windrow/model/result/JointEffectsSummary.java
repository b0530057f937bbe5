package org.windrow.model.result;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.windrow.fact.Fact;

/**
 * The one model behind a trial of two inputs. Its terms are the gain of each rate of the first
 * input over its lowest, averaged over the second's rates; the same for the second; and then, row
 * by row, how far each pair of those rates departs from the sum. A term that the design cannot give
 * has a vast variance.
 *
 * @param overall the terms over every blur that the data allow
 * @param atUsualBlur the terms at the prior's blur, which the tests of no effect use
 * @param determined how many terms the design gives
 * @param residual the sum of squares that the terms leave; under correlated errors it equals {@code
 *     freedom}
 * @param correlation between the two rates, over the readings
 */
public record JointEffectsSummary(
    int points,
    String unit,
    List<Input> inputs,
    EffectsSummary.LevelGains overall,
    EffectsSummary.LevelGains atUsualBlur,
    int determined,
    double residual,
    double freedom,
    EffectsSummary.Errors errors,
    double correlation,
    List<String> history,
    List<Fact> warnings) {
  public JointEffectsSummary {
    history = requireNonNullElse(history, List.of());
    warnings = requireNonNullElse(warnings, List.of());
  }

  /**
   * An input's rates, from the lowest, and its own footprint. The rest is as in a trial of one
   * input.
   */
  public record Input(
      String id,
      List<Double> rates,
      double controlYield,
      Blur blur,
      Blur blurSd,
      double inflation,
      List<EffectsSummary.InMean> inMeans) {
    public Input {
      inMeans = requireNonNullElse(inMeans, List.of());
    }
  }
}
