package org.windrow.trial.curves;

import com.google.auto.service.AutoService;
import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.result.Effect;
import org.windrow.trial.crosscheck.Contrast;
import org.windrow.trial.crosscheck.CrossCheck;
import org.windrow.trial.crosscheck.TrialData;

/** Cross-checks the verdict by the mean of the local curves. */
@AutoService(CrossCheck.class)
public final class CurvesCheck implements CrossCheck {

  @Override
  public TrialAnalysis analysis() {
    return TrialAnalysis.CURVES;
  }

  @Override
  public Document run(TrialData data) {
    return ResponseCurves.run(data.points(), data.settings(CurvesSettings.class), data.cells());
  }

  /** Its gains are over the lowest rate, so it serves only where that is the control. */
  @Override
  public Optional<Effect> gain(Document result, Contrast contrast) {
    Table curve = result.table(Names.MEAN_CURVE);
    int last = curve.rows() - 1;
    return Optional.of(Contrast.normal(curve.column("gain")[last], curve.column("gainSe")[last]))
        .filter(gain -> contrast.isOverTheLowestRate());
  }
}
