package org.windrow.trial.gwr;

import org.locationtech.jts.geom.Envelope;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Parallel;
import org.windrow.spatial.geometry.Points;

/**
 * Gaussian kernel sums in time linear in the points, whatever the bandwidth.
 *
 * <p>A Gaussian is the convolution of two narrower ones. Sources are spread onto a lattice with one
 * and targets gather from it with the other. At a step of half the bandwidth the lattice sum equals
 * the integral so closely that each weight is right to within 1e-7.
 */
final class GaussTransform {
  private static final int STENCIL = 18;
  private static final int MAX_NODES = 2_000_000;
  private static final double NODES_FOR_EACH_SOURCE = 4;

  private final Points sources;
  private final Points targets;
  private final double step;
  private final Envelope box;
  private final double width;
  private final double height;

  GaussTransform(Points sources, Points targets, double bandwidth) {
    this.sources = sources;
    this.targets = targets;
    step = bandwidth / 2;
    box = sources.envelope();
    box.expandToInclude(targets.envelope());
    width = Math.floor(box.getWidth() / step) + STENCIL + 1;
    height = Math.floor(box.getHeight() / step) + STENCIL + 1;
  }

  /** False where the lattice is so fine that each window holds few points anyway. */
  boolean isWorthwhile() {
    return width * height <= Math.min(MAX_NODES, NODES_FOR_EACH_SOURCE * sources.size());
  }

  double[][] apply(double[][] columns) {
    int rowLength = (int) width;
    double[][] lattices = new double[columns.length][rowLength * (int) height];
    int half = (columns.length + 1) / 2;
    Parallel.blocks(
        columns.length,
        half,
        (first, end) -> {
          double[] east = new double[STENCIL];
          double[] north = new double[STENCIL];
          for (int i = 0; i < sources.size(); i++) {
            int corner =
                stencil(sources.x()[i] - box.getMinX(), east)
                    + rowLength * stencil(sources.y()[i] - box.getMinY(), north);
            for (int c = first; c < end; c++) {
              double[] lattice = lattices[c];
              for (int row = 0; row < STENCIL; row++) {
                double value = columns[c][i] * north[row];
                int at = corner + row * rowLength;
                for (int k = 0; k < STENCIL; k++) {
                  lattice[at + k] += value * east[k];
                }
              }
            }
          }
        });
    double[][] sums = new double[columns.length][targets.size()];
    Parallel.blocks(
        targets.size(),
        1024,
        (from, to) -> {
          double[] east = new double[STENCIL];
          double[] north = new double[STENCIL];
          for (int i = from; i < to; i++) {
            int corner =
                stencil(targets.x()[i] - box.getMinX(), east)
                    + rowLength * stencil(targets.y()[i] - box.getMinY(), north);
            for (int c = 0; c < columns.length; c++) {
              double sum = 0;
              for (int row = 0; row < STENCIL; row++) {
                sum +=
                    north[row]
                        * Cholesky.dot(lattices[c], corner + row * rowLength, east, 0, STENCIL);
              }
              sums[c][i] = sum / (2 * Math.PI);
            }
          }
        });
    return sums;
  }

  /** Fills the weights exp(−d²/b²) of the nodes around a coordinate, and returns the first node. */
  private int stencil(double offset, double[] weights) {
    int first = (int) (offset / step);
    double steps = first - offset / step - (STENCIL / 2.0 - 1);
    double weight = Math.exp(-steps * steps / 4);
    double ratio = Math.exp(-(2 * steps + 1) / 4);
    double shrink = Math.exp(-0.5);
    for (int k = 0; k < STENCIL; k++) {
      weights[k] = weight;
      weight *= ratio;
      ratio *= shrink;
    }
    return first;
  }
}
