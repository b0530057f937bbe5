package org.windrow.model.field;

import org.windrow.model.Labelled;

/** The shape of spatial correlation. */
public enum CovarianceModel implements Labelled {
  EXPONENTIAL,
  SPHERICAL,
  GAUSSIAN,
  MATERN
}
