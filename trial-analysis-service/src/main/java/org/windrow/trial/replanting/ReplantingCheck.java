package org.windrow.trial.replanting;

import com.google.auto.service.AutoService;
import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.ReplantingSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.Effect;
import org.windrow.trial.crosscheck.Contrast;
import org.windrow.trial.crosscheck.CrossCheck;
import org.windrow.trial.crosscheck.TrialData;

/** Cross-checks the verdict by the batches' corrected means. */
@AutoService(CrossCheck.class)
public final class ReplantingCheck implements CrossCheck {

  @Override
  public TrialAnalysis analysis() {
    return TrialAnalysis.REPLANTING;
  }

  @Override
  public Document run(TrialData data) {
    return Replanting.run(
        data.points(),
        data.settings(ReplantingSettings.class),
        data.cells(
            Math.min(data.task().cellSize(), Math.max(0.1, 2 * data.points().layout().spacing()))));
  }

  @Override
  public Optional<Effect> gain(Document result, Contrast contrast) {
    return contrast.fromMeans(result.table(Names.REPLANTED_MEANS), "batch");
  }
}
