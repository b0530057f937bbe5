package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.windrow.model.data.Names;
import org.windrow.model.field.TrialMethod.Need;
import org.windrow.text.Labelled;

/** The model of treatment by zone. */
public record ZoneModelSettings(Criterion criterion) implements MethodSettings {
  public static final ZoneModelSettings DEFAULT = new ZoneModelSettings(Criterion.AIC);
  static final TrialMethod METHOD =
      TrialMethod.of(DEFAULT, Need.ZONES).withVerdictFiles(Names.ZONE_MEANS);

  /** What chooses among the covariances. */
  public enum Criterion implements Labelled {
    AIC,
    BIC
  }

  public ZoneModelSettings {
    criterion = requireNonNullElse(criterion, Criterion.AIC);
  }
}
