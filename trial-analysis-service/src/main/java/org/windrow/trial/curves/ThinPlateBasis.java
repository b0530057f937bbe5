package org.windrow.trial.curves;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.windrow.model.input.InputException;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** The low-rank thin-plate spline Z_K·|Ω|^(−½), on coordinates scaled to their bounding box. */
final class ThinPlateBasis {
  private final Envelope box;
  private final Points knots;
  private final double[] root;

  ThinPlateBasis(Points points, Points knotsInMetres) {
    box = points.envelope();
    knots = scaled(knotsInMetres);
    int size = knots.size();
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(
        DMatrixRMaj.wrap(
            size,
            size,
            Stats.tabulate(
                size * size, k -> radial(Math.pow(knots.distance(k / size, k % size), 2)))))) {
      throw new IllegalStateException("no eigenvectors for a symmetric matrix");
    }
    root = new double[size * size];
    for (int e = 0; e < size; e++) {
      // Ω is indefinite.
      double value = Math.abs(eigen.getEigenvalue(e).real);
      if (!(value > 1e-14)) {
        throw InputException.of("check.close-knots").about("curves", "knots");
      }
      double[] vector = eigen.getEigenVector(e).data;
      for (int row = 0; row < size; row++) {
        Cholesky.addScaled(vector[row] / Math.sqrt(value), vector, 0, root, row * size, size);
      }
    }
  }

  int size() {
    return knots.size();
  }

  Points scaled(Points metres) {
    Coordinate centre = box.centre();
    return new Points(
        Stats.tabulate(metres.size(), i -> (metres.x()[i] - centre.x) / box.maxExtent()),
        Stats.tabulate(metres.size(), i -> (metres.y()[i] - centre.y) / box.maxExtent()));
  }

  /** At a scaled position. */
  double[] at(double x, double y) {
    double[] radial = new double[size()];
    for (int k = 0; k < radial.length; k++) {
      radial[k] =
          radial((x - knots.x()[k]) * (x - knots.x()[k]) + (y - knots.y()[k]) * (y - knots.y()[k]));
    }
    double[] values = new double[radial.length];
    for (int k = 0; k < values.length; k++) {
      values[k] = Cholesky.dot(root, k * radial.length, radial, 0, radial.length);
    }
    return values;
  }

  private static double radial(double squared) {
    return squared == 0 ? 0 : squared * Math.log(squared) / 2;
  }
}
