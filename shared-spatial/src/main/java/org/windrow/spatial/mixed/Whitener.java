package org.windrow.spatial.mixed;

import java.util.Optional;
import org.windrow.spatial.covariance.Covariance;

/** The one step of a Gaussian likelihood that depends on how the covariance matrix V is handled. */
interface Whitener {
  /** Empty if V is singular. */
  Optional<CrossProducts> whiten(Covariance covariance);
}
