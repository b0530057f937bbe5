package org.windrow.trial.sda;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.design.Components;
import org.windrow.trial.design.TrialPoints;

/**
 * The treated sites nearest one stretch along which two plots meet.
 *
 * @param along each site's metres from the boundary's south or west end
 */
record Boundary(String treatment, String control, int[] sites, double[] along) {
  private static final double USUAL_GAP_IN_SPACINGS = 3;
  private static final double WIDEST_GAP_IN_SPACINGS = 50;
  private static final double LINK_IN_SPACINGS = 3;
  private static final int LEAST_SITES = 4;

  /** Between two treatments, the control is the trial's own or else the earlier one. */
  static List<Boundary> findAll(TrialPoints trial) {
    List<String> order =
        Stream.concat(Stream.of(trial.control()), trial.levels().stream()).distinct().toList();
    Points points = trial.points();
    int[] ranks = Arrays.stream(trial.treatments()).mapToInt(order::indexOf).toArray();
    KdTree tree = new KdTree(points);
    double spacing = trial.layout().spacing();
    double link = LINK_IN_SPACINGS * spacing;
    int[] plots = trial.plots().of();
    List<Boundary> boundaries = new ArrayList<>();
    for (int rank = 0; rank < order.size() - 1; rank++) {
      int control = rank;
      int[] own = Stats.where(ranks.length, i -> ranks[i] == control);
      int[] later = Stats.where(ranks.length, i -> ranks[i] > control);
      int[] facing =
          Arrays.stream(points.select(own).nearestTo(points.select(later)))
              .map(k -> own[k])
              .toArray();
      double[] gaps = Stats.tabulate(ranks.length, i -> Double.POSITIVE_INFINITY);
      IntStream.range(0, later.length)
          .forEach(k -> gaps[later[k]] = points.distance(later[k], facing[k]));
      // A lane or a buffer may lie between the treatments.
      double widest =
          Math.min(
              WIDEST_GAP_IN_SPACINGS * spacing,
              Math.max(USUAL_GAP_IN_SPACINGS * spacing, 2 * Stats.min(gaps)));
      int[] edge =
          Stats.where(
              later.length,
              k ->
                  gaps[later[k]] <= widest
                      && isOnTheEdge(later[k], facing[k], gaps, ranks, points, tree, spacing));
      for (int[] group : grouped(edge, k -> List.of(plots[later[k]], plots[facing[k]]))) {
        int[] sites = Arrays.stream(group).map(k -> later[k]).toArray();
        for (int[] chain : chains(points, sites, link)) {
          double[] along = along(points.select(chain), link);
          boundaries.add(
              new Boundary(trial.treatments()[sites[0]], order.get(control), chain, along));
        }
      }
    }
    return boundaries;
  }

  /**
   * Whether no other point stands in the way: one of a third treatment, or of its own a row nearer.
   */
  private static boolean isOnTheEdge(
      int site,
      int facing,
      double[] gaps,
      int[] ranks,
      Points points,
      KdTree tree,
      double spacing) {
    boolean[] blocked = {false};
    tree.within(
        (points.x()[site] + points.x()[facing]) / 2,
        (points.y()[site] + points.y()[facing]) / 2,
        gaps[site] / 2,
        (other, squaredDistance) ->
            blocked[0] |=
                ranks[other] != ranks[facing]
                    && (ranks[other] != ranks[site] || gaps[other] < gaps[site] - spacing / 2));
    return !blocked[0];
  }

  private static List<int[]> chains(Points all, int[] sites, double link) {
    Points points = all.select(sites);
    KdTree tree = new KdTree(points);
    Components chains = new Components(sites.length);
    for (int i = 0; i < sites.length; i++) {
      int own = i;
      tree.within(points.x()[i], points.y()[i], link, (j, squaredDistance) -> chains.join(own, j));
    }
    return Groups.byKey(sites.length, chains::root).members().stream()
        .filter(chain -> chain.length >= LEAST_SITES)
        .map(chain -> Arrays.stream(chain).map(k -> sites[k]).toArray())
        .toList();
  }

  /** Distances from one end along the chain itself, so that it may curve. */
  private static double[] along(Points chain, double link) {
    KdTree tree = new KdTree(chain);
    int one = farthest(paths(chain, tree, 0, link));
    double[] fromOne = paths(chain, tree, one, link);
    int other = farthest(fromOne);
    return chain.x()[one] + chain.y()[one] <= chain.x()[other] + chain.y()[other]
        ? fromOne
        : paths(chain, tree, other, link);
  }

  private static int farthest(double[] distances) {
    return ArrayUtils.indexOf(distances, Stats.max(distances));
  }

  /** Dijkstra's shortest paths. */
  private static double[] paths(Points chain, KdTree tree, int start, double link) {
    double[] distances =
        Stats.tabulate(chain.size(), i -> i == start ? 0 : Double.POSITIVE_INFINITY);
    TreeSet<Integer> open =
        new TreeSet<>(
            Comparator.<Integer>comparingDouble(i -> distances[i]).thenComparingInt(i -> i));
    open.add(start);
    while (!open.isEmpty()) {
      int from = requireNonNull(open.pollFirst());
      tree.within(
          chain.x()[from],
          chain.y()[from],
          link,
          (to, squaredDistance) -> {
            double distance = distances[from] + Math.sqrt(squaredDistance);
            if (distance < distances[to] - 1e-9) {
              open.remove(to);
              distances[to] = distance;
              open.add(to);
            }
          });
    }
    return distances;
  }

  double length() {
    return Stats.max(along);
  }

  /** The positions in {@code sites} of each block, in order along the boundary. */
  List<int[]> blocks(double length) {
    return grouped(Stats.order(along), k -> (long) (along[k] / length + 1e-6));
  }

  private static List<int[]> grouped(int[] indices, IntFunction<Object> key) {
    return Groups.byKey(indices.length, k -> key.apply(indices[k])).members().stream()
        .map(group -> Arrays.stream(group).map(k -> indices[k]).toArray())
        .toList();
  }
}
