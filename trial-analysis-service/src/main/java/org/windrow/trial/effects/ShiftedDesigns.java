package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.windrow.model.result.Blur;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.RowProducts;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.Stations;

/** The trial's own design, laid at other positions across the field. */
final class ShiftedDesigns {
  private static final int MOST_SHIFTS = 48;
  private static final int DIRECTIONS = 90;
  private static final int PROBES = 400;

  /** A design with less than this share of the trial's own spread has mostly left the field. */
  private static final double LEAST_SPREAD = 0.5;

  private final Footprint footprint;
  private final Points points;
  private final KdTree tree;

  /** For each shift, the station whose treatment each station gets. */
  private final List<int[]> sources;

  ShiftedDesigns(Footprint footprint) {
    this.footprint = footprint;
    Stations stations = footprint.stations();
    points = stations.points();
    tree = new KdTree(points);
    double header = Math.max(stations.length(), Stats.median(stations.widths()));
    double[][] cut = footprint.cut(0);
    double angle = alongTheEdges(Stats.combine(cut, Stats.tabulate(cut.length, k -> k)));
    double east = -Math.sin(angle);
    double north = Math.cos(angle);
    double[] across =
        Stats.tabulate(points.size(), i -> east * points.x()[i] + north * points.y()[i]);
    // Whole headers, so that an edge between two passes stays between two.
    int headers = (int) ((Stats.max(across) - Stats.min(across)) / header);
    int each = (int) Math.ceil(1.5 * (headers + 1) / MOST_SHIFTS);
    int most = Math.min(headers / each, MOST_SHIFTS / 2);
    sources =
        Parallel.list(
            2 * most,
            k -> {
              double metres = (k < most ? k - most : k - most + 1) * each * header;
              return nearest(Stats.indices(points.size()), metres * east, metres * north);
            });
  }

  /** In radians from east: the direction in which a long move changes the treatment least. */
  private double alongTheEdges(double[] levels) {
    double metres = points.diameter() / 4;
    int[] probes = Stats.sample(points.size(), PROBES);
    double[] changes =
        Parallel.list(
                DIRECTIONS,
                k -> {
                  double angle = Math.PI * k / DIRECTIONS;
                  int[] found = nearest(probes, metres * Math.cos(angle), metres * Math.sin(angle));
                  return Stats.mean(
                      Stats.tabulate(
                          probes.length, i -> Math.abs(levels[probes[i]] - levels[found[i]])));
                })
            .stream()
            .mapToDouble(change -> change)
            .toArray();
    return Math.PI * Stats.order(changes)[0] / DIRECTIONS;
  }

  private int[] nearest(int[] stations, double east, double north) {
    KdTree.Nearest nearest = tree.nearest(1);
    int[] found = new int[stations.length];
    for (int k = 0; k < found.length; k++) {
      nearest.find(points.x()[stations[k]] + east, points.y()[stations[k]] + north);
      found[k] = nearest.index(0);
    }
    return found;
  }

  /** Takes some sets of whitened residuals, the fit's own first. */
  PlaceboSpread spread(
      Blur blur, Innovations innovations, Regression fit, List<double[]> residuals) {
    List<double[]> designs = innovations.of(recorded(blur));
    List<double[]> explained = designs.stream().map(fit::explained).toList();
    int count = designs.size();
    double[] products = count == 0 ? new double[0] : RowProducts.gram(designs);
    double information = 0;
    double squares = 0;
    for (int a = 0; a < count; a++) {
      for (int b = 0; b <= a; b++) {
        double shared = products[a * count + b] - Stats.dot(explained.get(a), explained.get(b));
        information += a == b ? shared : 0;
        squares += (a == b ? 1 : 2) * shared * shared;
      }
    }
    // The freedom is Satterthwaite's, since designs that overlap are not each a witness.
    return new PlaceboSpread(
        residuals.stream()
            .mapToDouble(
                left ->
                    designs.stream()
                        .mapToDouble(design -> Math.pow(Stats.dot(design, left), 2))
                        .sum())
            .toArray(),
        information,
        information * information / squares);
  }

  /** One level of each design in turn, as the combine would have recorded it. */
  private List<double[]> recorded(Blur blur) {
    double[][] cut = footprint.cut(blur.across());
    UnaryOperator<double[]> smear = footprint.smear(blur.along(), blur.shift());
    List<double[]> designs = new ArrayList<>();
    for (int k = 0; k < sources.size(); k++) {
      double[] own = cut[k % cut.length];
      double[] moved = Stats.select(own, sources.get(k));
      if (Math.pow(Stats.sd(moved) / Stats.sd(own), 2) > LEAST_SPREAD) {
        designs.add(smear.apply(moved));
      }
    }
    return designs;
  }
}
