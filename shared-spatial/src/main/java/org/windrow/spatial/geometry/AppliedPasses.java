package org.windrow.spatial.geometry;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.windrow.spatial.Stats;

/**
 * The ground that a machine covered, from the points that it logged along its passes. Each stands
 * for the machine's width across the pass and one step along it. Slivers between passes count as
 * covered, and a pass that was skipped does not.
 */
final class AppliedPasses {
  private static final int SAMPLE = 300;
  private static final double SAME_POSITION_METRES = 0.01;
  private static final double LEAST_SHARE_IN_LINES = 0.7;
  private static final double NARROWEST_METRES = 4;
  private static final double WIDEST_METRES = 50;
  private static final double SLIVER_IN_WIDTHS = 0.4;

  /** Of the passes, those that lie against another. */
  private static final double LEAST_SHARE_ADJOINING = 0.15;

  private static final double LEAST_SHARE_BESIDE_A_GAP = 0.1;

  private final Points sites;
  private final KdTree tree;
  private final double[] headings;
  private final double step;
  private final double[] widths;
  private final boolean widthInDoubt;

  private AppliedPasses(Passes passes, double step, double[] logged) {
    sites = passes.points();
    tree = passes.tree();
    headings = passes.headings();
    this.step = step;
    double[] gaps = gaps();
    double least = gaps.length == 0 ? Double.NaN : Stats.quantile(gaps, LEAST_SHARE_ADJOINING);
    double[] adjoining =
        Arrays.stream(gaps)
            .filter(gap -> gap >= least && gap <= (1 + SLIVER_IN_WIDTHS) * least)
            .toArray();
    double[] stated = Arrays.stream(logged).filter(width -> width > 0).toArray();
    double usual =
        stated.length > 0
            ? Stats.median(stated)
            : adjoining.length > 0 ? Stats.median(adjoining) : step;
    widths = Arrays.stream(logged).map(width -> width > 0 ? width : usual).toArray();
    // Passes that are all equally far apart may adjoin, or may each have a gap beside them.
    long wider = Arrays.stream(gaps).filter(gap -> gap > (1 + SLIVER_IN_WIDTHS) * usual).count();
    widthInDoubt =
        stated.length == 0
            && (usual > WIDEST_METRES || wider <= LEAST_SHARE_BESIDE_A_GAP * gaps.length);
  }

  /**
   * Takes each site's width, or NaN. Empty for a grid, or a row of points for a boom's sections.
   */
  static Optional<AppliedPasses> of(Points sites, double[] widths) {
    Points apart = sites.select(sites.thinned(SAME_POSITION_METRES));
    if (apart.size() < 5) {
      return Optional.empty();
    }
    KdTree tree = new KdTree(apart);
    Passes passes = Passes.of(sites);
    int[] sample = Stats.sample(apart.size(), SAMPLE);
    KdTree.Nearest nearest = tree.nearest(5);
    boolean lines =
        passes.areClear()
            ? passes.spacing() >= NARROWEST_METRES
            : Arrays.stream(sample).filter(i -> isInLine(apart, nearest, i)).count()
                >= LEAST_SHARE_IN_LINES * sample.length;
    return lines
        ? Optional.of(new AppliedPasses(passes, tree.medianDistance(apart, 1, SAMPLE), widths))
        : Optional.empty();
  }

  private static boolean isInLine(Points points, KdTree.Nearest nearest, int i) {
    int count = nearest.find(points.x()[i], points.y()[i]);
    double[] turns =
        IntStream.range(1, count)
            .map(nearest::index)
            .mapToDouble(
                j -> 2 * Math.atan2(points.y()[j] - points.y()[i], points.x()[j] - points.x()[i]))
            .toArray();
    return Math.hypot(
            Arrays.stream(turns).map(Math::cos).sum(), Arrays.stream(turns).map(Math::sin).sum())
        > 0.8 * turns.length;
  }

  /** From some sites, the distance on either side to the next pass that runs the same way. */
  private double[] gaps() {
    KdTree.Nearest nearest = tree.nearest(1);
    DoubleStream.Builder gaps = DoubleStream.builder();
    for (int i : Stats.sample(sites.size(), SAMPLE)) {
      double cosine = Math.cos(headings[i]);
      double sine = Math.sin(headings[i]);
      for (int side : new int[] {-1, 1}) {
        IntToDoubleFunction across =
            j ->
                side
                    * ((sites.y()[j] - sites.y()[i]) * cosine
                        - (sites.x()[j] - sites.x()[i]) * sine);
        IntToDoubleFunction along =
            j -> (sites.x()[j] - sites.x()[i]) * cosine + (sites.y()[j] - sites.y()[i]) * sine;
        if (nearest.findExcept(
                    sites.x()[i],
                    sites.y()[i],
                    j -> across.applyAsDouble(j) < 1 + Math.abs(along.applyAsDouble(j)))
                > 0
            && Math.abs(Math.cos(headings[nearest.index(0)] - headings[i])) > 0.9) {
          gaps.add(across.applyAsDouble(nearest.index(0)));
        }
      }
    }
    return gaps.build().toArray();
  }

  /** Whether no width was stated, and the passes do not show it. */
  boolean isWidthInDoubt() {
    return widthInDoubt;
  }

  /** For one thread: the site that stands for a place, or −1. */
  ToIntFunction<Coordinate> search() {
    KdTree.Nearest nearest = tree.nearest(1);
    return place -> siteAt(nearest, place.x, place.y, SLIVER_IN_WIDTHS);
  }

  private int siteAt(KdTree.Nearest nearest, double x, double y, double sliverInWidths) {
    nearest.find(x, y);
    int site = nearest.index(0);
    double cosine = Math.cos(headings[site]);
    double sine = Math.sin(headings[site]);
    double along = (x - sites.x()[site]) * cosine + (y - sites.y()[site]) * sine;
    double across = (y - sites.y()[site]) * cosine - (x - sites.x()[site]) * sine;
    double half = widths[site] / 2;
    if (Math.abs(along) <= step && Math.abs(across) <= half) {
      return site;
    }
    double sliver = sliverInWidths * widths[site];
    if (Math.abs(along) > step + sliver || Math.abs(across) > half + sliver) {
      return -1;
    }
    // It is a sliver if the ground is covered again beyond it.
    double ahead = Math.abs(along) <= step ? along : Math.copySign(step + sliver, along);
    double aside = Math.abs(across) <= half ? across : Math.copySign(half + sliver, across);
    return siteAt(
                nearest,
                sites.x()[site] + ahead * cosine - aside * sine,
                sites.y()[site] + ahead * sine + aside * cosine,
                0)
            < 0
        ? -1
        : site;
  }
}
