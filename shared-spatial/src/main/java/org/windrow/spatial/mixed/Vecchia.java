package org.windrow.spatial.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Vecchia's approximation to a Gaussian field: in a seeded random order, each point depends only on
 * its nearest predecessors. It keeps every point, in time and memory linear in their number.
 *
 * <p>A point's <i>place</i> is its rank in that order. Its <i>slot</i> is where its data lie in
 * memory, which is near those of its neighbours.
 */
public final class Vecchia {
  static final int NEIGHBOURS = 30;

  private static final int BLOCK = 512;
  private static final int REMEMBERED_ROWS = 1 << 14;
  private static final long SEED = 20_240_611;

  private final int[] places;
  private final int[] slots;
  private final int[] originals;
  private final Points points;
  private final int[] neighbours;

  public Vecchia(Points original) {
    int[] order = Stats.shuffled(original.size(), SEED);
    KdTree tree = new KdTree(original.select(order));
    places = tree.spatialOrder();
    slots = new int[order.length];
    originals = new int[order.length];
    for (int slot = 0; slot < order.length; slot++) {
      slots[places[slot]] = slot;
      originals[slot] = order[places[slot]];
    }
    points = original.select(originals);
    neighbours = new int[points.size() * NEIGHBOURS];
    Parallel.blocks(
        points.size(),
        BLOCK,
        (from, to) -> {
          KdTree.Nearest nearest = tree.nearest(NEIGHBOURS);
          for (int slot = from; slot < to; slot++) {
            int count = nearest.findBefore(points.x()[slot], points.y()[slot], places[slot]);
            for (int rank = 0; rank < count; rank++) {
              neighbours[slot * NEIGHBOURS + rank] = slots[nearest.index(rank)];
            }
          }
        });
  }

  /** By slot. */
  Points points() {
    return points;
  }

  int size() {
    return places.length;
  }

  int slot(int place) {
    return slots[place];
  }

  /** The index of a slot's point among the original ones. */
  int original(int slot) {
    return originals[slot];
  }

  int neighbourCount(int slot) {
    return Math.min(places[slot], NEIGHBOURS);
  }

  /** Its slot. */
  int neighbour(int slot, int rank) {
    return neighbours[slot * NEIGHBOURS + rank];
  }

  /** The likelihood of every so-manyth point, given so many of its neighbours. */
  interface Whiteners {
    Whitener of(int stride, int neighbours);
  }

  Whiteners whiteners(List<double[]> columns) {
    Supplier<Rows> rows = inOrder(columns);
    return (stride, nearest) -> whitener(Groups.NONE, rows, columns.size(), stride, nearest);
  }

  /** The cross products of the groups' indicators and then the columns. */
  CrossProducts products(Groups groups, List<double[]> columns, Covariance covariance) {
    return whitener(groups, inOrder(columns), columns.size(), 1, NEIGHBOURS)
        .whiten(covariance)
        .orElseThrow(SpatialMixedModel::singular);
  }

  /** The same without groups, of rows that are made when they are needed and so take no memory. */
  public CrossProducts products(int width, IntFunction<double[]> row, Covariance covariance) {
    return products(Groups.NONE, width, row, covariance);
  }

  /** The same, after the groups' indicators. */
  public CrossProducts products(
      Groups groups, int width, IntFunction<double[]> row, Covariance covariance) {
    return whitener(groups, () -> remembering(row), width, 1, NEIGHBOURS)
        .whiten(covariance)
        .orElseThrow(SpatialMixedModel::singular);
  }

  /** Adds up the rows of so many slots, each times its weight, for one thread. */
  private interface Rows {
    void add(double[] weights, int[] slots, int count, double[] sum, int at);
  }

  /** Slots that follow each other share most of their neighbours. */
  private Rows remembering(IntFunction<double[]> row) {
    double[][] rows = new double[REMEMBERED_ROWS][];
    int[] held = new int[REMEMBERED_ROWS];
    return (weights, some, count, sum, at) -> {
      for (int k = 0; k < count; k++) {
        int line = some[k] % REMEMBERED_ROWS;
        if (rows[line] == null || held[line] != some[k]) {
          rows[line] = row.apply(originals[some[k]]);
          held[line] = some[k];
        }
        Cholesky.addScaled(weights[k], rows[line], 0, sum, at, rows[line].length);
      }
    };
  }

  private Supplier<Rows> inOrder(List<double[]> columns) {
    double[][] bySlot =
        columns.stream().map(column -> Stats.select(column, originals)).toArray(double[][]::new);
    return () ->
        (weights, some, count, sum, at) -> {
          // Three columns at once, since one sum would wait on each addition. Past the last it is
          // repeated.
          for (int c = 0; c < bySlot.length; c += 3) {
            int next = Math.min(c + 1, bySlot.length - 1);
            int last = Math.min(c + 2, bySlot.length - 1);
            double[] first = bySlot[c];
            double[] second = bySlot[next];
            double[] third = bySlot[last];
            double firstSum = 0;
            double secondSum = 0;
            double thirdSum = 0;
            for (int k = 0; k < count; k++) {
              firstSum += weights[k] * first[some[k]];
              secondSum += weights[k] * second[some[k]];
              thirdSum += weights[k] * third[some[k]];
            }
            sum[at + c] = firstSum;
            sum[at + next] = secondSum;
            sum[at + last] = thirdSum;
          }
        };
  }

  private Whitener whitener(
      Groups groups, Supplier<Rows> source, int dense, int stride, int nearest) {
    int first = groups.count();
    int width = first + dense;
    int[] some = Stats.where(size(), slot -> places[slot] % stride == 0);
    // Each block keeps its own sums, so wide ones are few.
    int blockSize = Math.max(128, width > 20 ? some.length / 16 : 0);
    return covariance -> {
      double[] sums =
          Parallel.sum(
              some.length,
              blockSize,
              width * width + 1,
              (from, to, block) -> {
                double[] row = new double[width];
                Rows rows = source.get();
                double[] weights = new double[NEIGHBOURS + 1];
                int[] members = new int[NEIGHBOURS + 1];
                Conditionals batch = new Conditionals(this, nearest, covariance);
                for (int start = from; start < to; start += Conditionals.LANES) {
                  batch.solve(some, start, to);
                  for (int lane = 0; lane < Math.min(Conditionals.LANES, to - start); lane++) {
                    int slot = some[start + lane];
                    int count = 1 + Math.min(nearest, neighbourCount(slot));
                    double precision = batch.precision(lane);
                    members[0] = slot;
                    System.arraycopy(neighbours, slot * NEIGHBOURS, members, 1, count - 1);
                    weights[0] = precision;
                    for (int k = 1; k < count; k++) {
                      weights[k] = -batch.weight(lane, k - 1) * precision;
                    }
                    Arrays.fill(row, 0);
                    for (int k = 0; k < count && first > 0; k++) {
                      row[groups.of()[originals[members[k]]]] += weights[k];
                    }
                    rows.add(weights, members, count, row, first);
                    addOuterProduct(row, block);
                    block[width * width] -= 2 * Math.log(precision);
                  }
                }
              });
      double logDeterminant = sums[width * width];
      return Double.isNaN(logDeterminant)
          ? Optional.empty()
          : Optional.of(
              new CrossProducts(logDeterminant, Arrays.copyOf(sums, width * width), some.length));
    };
  }

  private static void addOuterProduct(double[] row, double[] gram) {
    for (int a = 0; a < row.length; a++) {
      double value = row[a];
      if (value != 0) {
        Cholesky.addScaled(value, row, 0, gram, a * row.length, a + 1);
      }
    }
  }
}
