package org.windrow.trial.lmm;

import com.google.auto.service.AutoService;
import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.Effect;
import org.windrow.model.result.LmmSummary;
import org.windrow.trial.crosscheck.Contrast;
import org.windrow.trial.crosscheck.CrossCheck;
import org.windrow.trial.crosscheck.TrialData;

/** Cross-checks the verdict by the mixed model's effects. */
@AutoService(CrossCheck.class)
public final class MixedModelCheck implements CrossCheck {

  @Override
  public TrialAnalysis analysis() {
    return TrialAnalysis.LMM;
  }

  @Override
  public Document run(TrialData data) {
    return MixedModelAnalysis.run(data.points(), data.settings(LmmSettings.class));
  }

  @Override
  public Optional<Effect> gain(Document result, Contrast contrast) {
    LmmSummary model = result.summary(LmmSummary.class);
    return model.control() == null
        ? model.effects().values().stream().findFirst().map(contrast::fromSlope)
        : Optional.ofNullable(model.effects().get(contrast.treatment()));
  }
}
