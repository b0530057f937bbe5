package org.windrow.trial.sda;

import com.google.auto.service.AutoService;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.windrow.model.data.Document;
import org.windrow.model.field.SdaSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.Effect;
import org.windrow.model.result.SdaSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.trial.crosscheck.Contrast;
import org.windrow.trial.crosscheck.CrossCheck;
import org.windrow.trial.crosscheck.TrialData;

/** Cross-checks the verdict by the steps at boundaries. */
@AutoService(CrossCheck.class)
public final class DiscontinuityCheck implements CrossCheck {
  private static final int LEAST_BOUNDARIES = 4;

  @Override
  public TrialAnalysis analysis() {
    return TrialAnalysis.SDA;
  }

  @Override
  public Document run(TrialData data) {
    return DiscontinuityAnalysis.run(data.points(), data.settings(SdaSettings.class));
  }

  /** The verdict's gain, times the share of its gains that the boundaries show. */
  @Override
  public Optional<Effect> gain(Document result, Contrast contrast) {
    SdaSummary sda = result.summary(SdaSummary.class);
    ToDoubleFunction<String> gain =
        name -> Optional.ofNullable(contrast.gains().get(name)).map(Effect::estimate).orElse(0.0);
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
            share * contrast.own().estimate(),
            Math.abs(contrast.own().estimate()) * Math.sqrt(variance),
            weights.length - 1));
  }
}
