package org.windrow.model.field;

import org.windrow.text.Labelled;

/** The shape of spatial correlation. */
public enum CovarianceModel implements Labelled {
  EXPONENTIAL,
  SPHERICAL,
  GAUSSIAN,
  MATERN
}
