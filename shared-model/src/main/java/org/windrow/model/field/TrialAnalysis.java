package org.windrow.model.field;

import org.windrow.model.Labelled;

/** The results that follow from a trial's layout. Each one's label names its result. */
public enum TrialAnalysis implements Labelled {
  LMM,
  GWR,
  ZONE_MODEL,
  SDA,
  CURVES,
  REPLANTING,
  DECISION,
  VERDICT,
  MONTE_CARLO,
  GIBBS,
  EFFECTS,
  RESPONSE
}
