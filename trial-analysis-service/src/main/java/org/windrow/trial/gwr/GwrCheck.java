package org.windrow.trial.gwr;

import com.google.auto.service.AutoService;
import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.GwrSummary;
import org.windrow.trial.crosscheck.Contrast;
import org.windrow.trial.crosscheck.CrossCheck;
import org.windrow.trial.crosscheck.TrialData;

/** Cross-checks the verdict by GWR's whole-field effect, and by its choice of model. */
@AutoService(CrossCheck.class)
public final class GwrCheck implements CrossCheck {

  @Override
  public TrialAnalysis analysis() {
    return TrialAnalysis.GWR;
  }

  @Override
  public Document run(TrialData data) {
    return GwrAnalysis.run(
        data.points(),
        data.settings(GwrSettings.class),
        data.cells(),
        data.effects().map(EffectsSummary::variation));
  }

  @Override
  public Optional<Effect> gain(Document result, Contrast contrast) {
    GwrSummary gwr = result.summary(GwrSummary.class);
    if (gwr.curve() == GwrSettings.Curve.LINEAR) {
      return Optional.of(contrast.fromSlope(gwr.globalEffect()));
    }
    return Optional.ofNullable(gwr.globalEffects().get("gain." + contrast.treatment()))
        .filter(gain -> gwr.baseline().equals(contrast.control()));
  }

  @Override
  public boolean showsVariation(Document result) {
    return result.summary(GwrSummary.class).model() == GwrSettings.Model.LOCAL;
  }
}
