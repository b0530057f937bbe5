package org.windrow.spatial.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.windrow.model.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.covariance.Covariance;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Vecchia's approximation to a Gaussian field: in a seeded random order, each point depends only on
 * its nearest predecessors. It keeps every point, in time and memory linear in their number.
 */
public final class Vecchia {
  static final int NEIGHBOURS = 30;

  private static final int BLOCK = 512;
  private static final int REMEMBERED_ROWS = 1 << 14;
  private static final long SEED = 20_240_611;

  private final int[] order;
  private final Points points;
  private final int[] neighbours;
  private final int[] spatialOrder;

  public Vecchia(Points original) {
    this(original, i -> true);
  }

  /** With some points first, so that their likelihood involves none of the others. */
  public Vecchia(Points original, IntPredicate first) {
    int[] shuffled = Stats.shuffled(original.size(), SEED);
    order =
        IntStream.concat(
                Arrays.stream(shuffled).filter(first),
                Arrays.stream(shuffled).filter(first.negate()))
            .toArray();
    points = original.select(order);
    neighbours = new int[points.size() * NEIGHBOURS];
    KdTree tree = new KdTree(points);
    spatialOrder = tree.spatialOrder();
    Parallel.blocks(
        points.size(),
        BLOCK,
        (from, to) -> {
          KdTree.Nearest nearest = tree.nearest(NEIGHBOURS);
          for (int k = from; k < to; k++) {
            int i = spatialOrder[k];
            int count = nearest.findBefore(points.x()[i], points.y()[i], i);
            for (int rank = 0; rank < count; rank++) {
              neighbours[i * NEIGHBOURS + rank] = nearest.index(rank);
            }
          }
        });
  }

  /** In their order. */
  Points points() {
    return points;
  }

  int[] spatialOrder() {
    return spatialOrder;
  }

  int size() {
    return order.length;
  }

  /** The index, among the original points, of the point at a place in the order. */
  int original(int place) {
    return order[place];
  }

  int neighbourCount(int place) {
    return Math.min(place, NEIGHBOURS);
  }

  int neighbour(int place, int rank) {
    return neighbours[place * NEIGHBOURS + rank];
  }

  /**
   * For a stride, the likelihood of every so-manyth point given its neighbours; 1 gives the whole.
   */
  IntFunction<Whitener> whiteners(List<double[]> columns) {
    Supplier<Rows> rows = inOrder(columns);
    return stride -> whitener(Groups.NONE, rows, columns.size(), place -> place % stride == 0);
  }

  /**
   * The cross products of the groups' indicators and then the columns, over some places in the
   * order.
   */
  public CrossProducts products(
      Groups groups, List<double[]> columns, Covariance covariance, int from, int to) {
    return whitener(groups, inOrder(columns), columns.size(), place -> place >= from && place < to)
        .whiten(covariance)
        .orElseThrow(SpatialMixedModel::singular);
  }

  /** The same for all places, of rows that are made when they are needed and so take no memory. */
  public CrossProducts products(int width, IntFunction<double[]> row, Covariance covariance) {
    return products(Groups.NONE, width, row, covariance);
  }

  /** The same, after the groups' indicators. */
  public CrossProducts products(
      Groups groups, int width, IntFunction<double[]> row, Covariance covariance) {
    return whitener(groups, () -> remembering(row), width, place -> true)
        .whiten(covariance)
        .orElseThrow(SpatialMixedModel::singular);
  }

  /** Adds a multiple of a place's row to a sum, for one thread. */
  private interface Rows {
    void add(double weight, int place, double[] sum, int at);
  }

  /** Places that follow each other share most of their neighbours. */
  private Rows remembering(IntFunction<double[]> row) {
    double[][] rows = new double[REMEMBERED_ROWS][];
    int[] places = new int[REMEMBERED_ROWS];
    return (weight, place, sum, at) -> {
      int slot = place % REMEMBERED_ROWS;
      if (rows[slot] == null || places[slot] != place) {
        rows[slot] = row.apply(order[place]);
        places[slot] = place;
      }
      Cholesky.addScaled(weight, rows[slot], 0, sum, at, rows[slot].length);
    };
  }

  private Supplier<Rows> inOrder(List<double[]> columns) {
    int dense = columns.size();
    double[] rows = new double[size() * dense];
    for (int c = 0; c < dense; c++) {
      double[] column = columns.get(c);
      for (int place = 0; place < order.length; place++) {
        rows[place * dense + c] = column[order[place]];
      }
    }
    return () ->
        (weight, place, sum, at) -> Cholesky.addScaled(weight, rows, place * dense, sum, at, dense);
  }

  private Whitener whitener(
      Groups groups, Supplier<Rows> source, int dense, IntPredicate included) {
    int first = groups.count();
    int width = first + dense;
    int[] places = Arrays.stream(spatialOrder).filter(included).toArray();
    // Each block keeps its own sums, so wide ones are few.
    int blockSize = Math.max(128, width > 20 ? places.length / 16 : 0);
    return covariance -> {
      double[] sums =
          Parallel.sum(
              places.length,
              blockSize,
              width * width + 1,
              (from, to, block) -> {
                double[] row = new double[width];
                Rows rows = source.get();
                Conditionals batch = new Conditionals(this, covariance);
                for (int start = from; start < to; start += Conditionals.LANES) {
                  batch.solve(places, start, to);
                  for (int lane = 0; lane < Math.min(Conditionals.LANES, to - start); lane++) {
                    int place = places[start + lane];
                    double precision = batch.precision(lane);
                    Arrays.fill(row, 0);
                    for (int rank = -1; rank < neighbourCount(place); rank++) {
                      int other = rank < 0 ? place : neighbour(place, rank);
                      double weight = (rank < 0 ? 1 : -batch.weight(lane, rank)) * precision;
                      if (first > 0) {
                        row[groups.of()[order[other]]] += weight;
                      }
                      rows.add(weight, other, row, first);
                    }
                    addOuterProduct(row, block);
                    block[width * width] -= 2 * Math.log(precision);
                  }
                }
              });
      double logDeterminant = sums[width * width];
      return Double.isNaN(logDeterminant)
          ? Optional.empty()
          : Optional.of(
              new CrossProducts(logDeterminant, Arrays.copyOf(sums, width * width), places.length));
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
