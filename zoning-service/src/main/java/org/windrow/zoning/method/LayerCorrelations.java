package org.windrow.zoning.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.CorrelationsSummary;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;

/**
 * Pearson's r between maps, with the modified t-test of Clifford, Richardson and Hémon (1989). Two
 * smooth maps correlate by chance far more often than their number of cells suggests.
 */
public final class LayerCorrelations {
  private static final int CELLS_FOR_CORRELOGRAMS = 2000;
  private static final int DISTANCE_CLASSES = 40;

  private LayerCorrelations() {}

  public static Document test(Task.CorrelateLayers task, Map<String, Document> surfaces) {
    LayerStack stack = LayerStack.of(surfaces, task.cellSize());
    List<String> ids = List.copyOf(stack.layers().keySet());
    if (ids.size() < 2) {
      throw InputException.of("zoning.one-map");
    }
    return Document.of(
        new CorrelationsSummary(
            stack.grid().size(),
            pairs(stack.grid().centres(), ids, stack.standardised()),
            stack.leftOut(task.layers())));
  }

  static List<CorrelationsSummary.Pair> pairs(
      Points cells, List<String> ids, double[][] standardised) {
    int[] sample = Stats.sample(cells.size(), CELLS_FOR_CORRELOGRAMS);
    int n = sample.length;
    double[][] sums =
        productSums(
            cells.select(sample),
            Arrays.stream(standardised)
                .map(layer -> Stats.select(layer, sample))
                .toArray(double[][]::new));
    double[] counts = sums[ids.size()];
    List<CorrelationsSummary.Pair> pairs = new ArrayList<>();
    for (int a = 0; a < ids.size(); a++) {
      for (int b = a + 1; b < ids.size(); b++) {
        double variance = n;
        for (int k = 0; k < DISTANCE_CLASSES; k++) {
          variance += counts[k] == 0 ? 0 : 2 * sums[a][k] * sums[b][k] / counts[k];
        }
        // Never more than the cells themselves, and enough for one degree of freedom.
        double size = Math.max(3, variance > n ? Math.min(n, 1 + (double) n * n / variance) : n);
        double r =
            Math.max(-1, Math.min(1, Stats.dot(standardised[a], standardised[b]) / cells.size()));
        double p = FixedEffects.upperTail((size - 2) * r * r / (1 - r * r), 1, size - 2);
        pairs.add(
            new CorrelationsSummary.Pair(
                ids.get(a),
                ids.get(b),
                r,
                size,
                p,
                Math.min(1, p * ids.size() * (ids.size() - 1) / 2)));
      }
    }
    return pairs;
  }

  /**
   * For each layer and distance class, the sum of its pairs' products. The last row counts the
   * pairs.
   */
  private static double[][] productSums(Points points, double[][] layers) {
    double diameter = points.diameter();
    double[] sums =
        Parallel.sum(
            points.size(),
            64,
            (layers.length + 1) * DISTANCE_CLASSES,
            (from, to, block) -> {
              for (int i = from; i < to; i++) {
                for (int j = 0; j < i; j++) {
                  // Classes are narrowest at short distances, where correlation changes fastest.
                  int k =
                      Math.min(
                          DISTANCE_CLASSES - 1,
                          (int) (DISTANCE_CLASSES * Math.sqrt(points.distance(i, j) / diameter)));
                  for (int layer = 0; layer < layers.length; layer++) {
                    block[layer * DISTANCE_CLASSES + k] += layers[layer][i] * layers[layer][j];
                  }
                  block[layers.length * DISTANCE_CLASSES + k]++;
                }
              }
            });
    return IntStream.rangeClosed(0, layers.length)
        .mapToObj(
            row -> Arrays.copyOfRange(sums, row * DISTANCE_CLASSES, (row + 1) * DISTANCE_CLASSES))
        .toArray(double[][]::new);
  }
}
