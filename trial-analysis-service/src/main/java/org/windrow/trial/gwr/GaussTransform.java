package org.windrow.trial.gwr;

import java.util.Arrays;
import org.locationtech.jts.geom.Envelope;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.geometry.Points;
import org.windrow.vector.Kernels;

/**
 * Gaussian kernel sums in time linear in the points, whatever the bandwidth.
 *
 * <p>A Gaussian is the convolution of two narrower ones. Sources are spread onto a lattice with one
 * and targets gather from it with the other. At a step of half the bandwidth the lattice sum equals
 * the integral so closely that each weight is right to within 1e-7.
 */
final class GaussTransform {
  private static final int STENCIL = 18;
  private static final double SHRINK = Math.exp(-0.5);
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

  /** A node holds all columns side by side, so each row of a stencil is one run of memory. */
  double[][] apply(double[][] columns) {
    int rowLength = columns.length * (int) width;
    int run = columns.length * STENCIL;
    double[] lattice = new double[rowLength * (int) height];
    // One thread takes the even rows of the lattice, and another the odd ones.
    Parallel.blocks(
        2,
        1,
        (parity, end) -> {
          double[] east = new double[STENCIL];
          double[] north = new double[STENCIL];
          double[] line = new double[run];
          for (int i = 0; i < sources.size(); i++) {
            int left = columns.length * stencil(sources.x()[i] - box.getMinX(), east);
            int bottom = stencil(sources.y()[i] - box.getMinY(), north);
            for (int c = 0; c < columns.length; c++) {
              double value = columns[c][i];
              for (int k = 0; k < STENCIL; k++) {
                line[k * columns.length + c] = value * east[k];
              }
            }
            for (int row = (bottom + parity) % 2; row < STENCIL; row += 2) {
              Kernels.BEST.addScaled(
                  north[row], line, 0, lattice, left + (bottom + row) * rowLength, run);
            }
          }
        });
    double[][] sums = new double[columns.length][targets.size()];
    Parallel.blocks(
        targets.size(),
        256,
        (from, to) -> {
          double[] east = new double[STENCIL];
          double[] north = new double[STENCIL];
          double[] line = new double[run];
          for (int i = from; i < to; i++) {
            int corner =
                columns.length * stencil(targets.x()[i] - box.getMinX(), east)
                    + rowLength * stencil(targets.y()[i] - box.getMinY(), north);
            Arrays.fill(line, 0);
            for (int row = 0; row < STENCIL; row++) {
              Kernels.BEST.addScaled(north[row], lattice, corner + row * rowLength, line, 0, run);
            }
            for (int c = 0; c < columns.length; c++) {
              double sum = 0;
              for (int k = 0; k < STENCIL; k++) {
                sum += east[k] * line[k * columns.length + c];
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

    for (int k = 0; k < STENCIL; k++) {
      weights[k] = weight;
      weight *= ratio;
      ratio *= SHRINK;
    }
    return first;
  }
}
