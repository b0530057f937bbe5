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
    int count = sda.boundaries().size();
    double[] expected = new double[count];
    double[] seen = new double[count];
    for (int k = 0; k < count; k++) {
      SdaSummary.Boundary boundary = sda.boundaries().get(k);
      double weight = Math.sqrt(boundary.blocks());
      expected[k] =
          weight
              * (gain.applyAsDouble(boundary.treatment()) - gain.applyAsDouble(boundary.control()));
      seen[k] = weight * boundary.meanEffect();
    }
    double squares = Stats.dot(expected, expected);
    if (count < LEAST_BOUNDARIES || !(squares > 0)) {
      return Optional.empty();
    }
    double share = Stats.dot(expected, seen) / squares;
    double variance = Math.max(0, Stats.dot(seen, seen) / squares - share * share) / (count - 1);
    return Optional.of(
        FixedEffects.effect(
            share * contrast.own().estimate(),
            Math.abs(contrast.own().estimate()) * Math.sqrt(variance),
            count - 1));
  }
}
