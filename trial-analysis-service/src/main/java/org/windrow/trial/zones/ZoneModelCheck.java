package org.windrow.trial.zones;

import com.google.auto.service.AutoService;
import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.ZoneModelSettings;
import org.windrow.model.result.Effect;
import org.windrow.model.result.ZoneModelSummary;
import org.windrow.trial.crosscheck.Contrast;
import org.windrow.trial.crosscheck.CrossCheck;
import org.windrow.trial.crosscheck.TrialData;

/** Cross-checks the verdict by the zone model's means and interaction. */
@AutoService(CrossCheck.class)
public final class ZoneModelCheck implements CrossCheck {
  private static final double LEVEL = 0.05;

  @Override
  public TrialAnalysis analysis() {
    return TrialAnalysis.ZONE_MODEL;
  }

  @Override
  public Document run(TrialData data) {
    return ZoneModel.run(data.points(), data.settings(ZoneModelSettings.class), data.zones());
  }

  @Override
  public Optional<Effect> gain(Document result, Contrast contrast) {
    return contrast.fromMeans(result.table(Names.ZONE_MEANS), "treatment");
  }

  @Override
  public boolean showsVariation(Document result) {
    return Optional.ofNullable(result.summary(ZoneModelSummary.class).tests().get("interaction"))
        .filter(test -> test.p() < LEVEL)
        .isPresent();
  }
}
