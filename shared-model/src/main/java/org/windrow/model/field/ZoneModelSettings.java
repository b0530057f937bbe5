package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import org.windrow.model.Labelled;

/** The model of treatment by zone. */
public record ZoneModelSettings(Criterion criterion) implements MethodSettings {
  public static final ZoneModelSettings DEFAULT = new ZoneModelSettings(Criterion.AIC);

  /** What chooses among the covariances. */
  public enum Criterion implements Labelled {
    AIC,
    BIC
  }

  public ZoneModelSettings {
    criterion = requireNonNullElse(criterion, Criterion.AIC);
  }
}
