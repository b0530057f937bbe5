package org.windrow.spatial.mixed;

import java.util.Optional;
import org.windrow.spatial.covariance.Covariance;

/** The one step of a Gaussian likelihood that depends on how the covariance matrix V is handled. */
interface Whitener {
  /** log|V|, and the lower triangle of ZᵀV⁻¹Z, row by row, for the columns Z that it was given. */
  record Products(double logDeterminant, double[] gram, int points) {}

  /** Empty if V is singular. */
  Optional<Products> whiten(Covariance covariance);

  /** Adds the lower triangle of the row's outer product with itself. */
  static void addOuterProduct(double[] row, double[] gram) {
    for (int a = 0; a < row.length; a++) {
      for (int b = 0; b <= a; b++) {
        gram[a * row.length + b] += row[a] * row[b];
      }
    }
  }
}
