package org.windrow.spatial.mixed;

/** What a likelihood is of. REML compares covariances, and ML fixed effects. */
public enum Criterion {
  REML,
  ML
}
