package org.windrow.trial.effects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Sites;
import org.windrow.spatial.geometry.Squares;

/**
 * How a response departs from its mean from place to place, as patches of random height. It works
 * on sums over small tiles, so that it can be fitted to hundreds of placebo designs.
 */
final class LocalResponse {
  private static final int MOST_TILES = 200;
  private static final int[] KNOT_COUNTS = {4, 20};
  private static final int MOST_HEIGHTS = 48;
  private static final int STATIONS_FOR_A_KNOT = 10;

  /** Variances of a height, over that of the whole trial's estimate. */
  private static final double[] SPREADS = {4, 16, 64, 256};

  /**
   * One kind of patches at one spread.
   *
   * @param logEvidence against a response that is the same everywhere
   * @param factor of the precision of the terms' means, and then of their heights
   * @param white the scores, solved forward
   */
  record Fit(Kind kind, double logEvidence, double[] factor, double[] white) {
    Patches patches() {
      return kind.patches();
    }

    int terms() {
      return white.length / (1 + patches().size());
    }

    /** The SD of the departures over the trial's area, for the term that varies most. */
    double spread() {
      double[] heights = heights();
      int size = patches().size();
      double most = 0;
      for (int first = 0; first < heights.length; first += size) {
        double[] departures =
            Stats.combine(kind.heights(), Arrays.copyOfRange(heights, first, first + size));
        double squares = Stats.dot(kind.areas(), Stats.times(departures, departures));
        most = Math.max(most, squares - Math.pow(Stats.dot(kind.areas(), departures), 2));
      }
      return Math.sqrt(most);
    }

    private double[] coefficients() {
      double[] coefficients = white.clone();
      Cholesky.backward(factor, white.length, coefficients, white.length);
      return coefficients;
    }

    double[] heights() {
      return Arrays.copyOfRange(coefficients(), terms(), white.length);
    }

    /** For each term, its mean over the trial's area less the estimate that ignores the pattern. */
    double[] meanDepartures() {
      double[] coefficients = coefficients();
      double[] shares =
          Arrays.stream(kind.heights())
              .mapToDouble(patch -> Stats.dot(patch, kind.areas()))
              .toArray();
      return Stats.tabulate(
          terms(),
          term ->
              coefficients[term]
                  + Cholesky.dot(
                      shares, 0, coefficients, terms() + term * shares.length, shares.length));
    }

    /** Of the heights, row by row. */
    double[] covariance() {
      return Regression.covariance(factor, white.length, terms(), white.length);
    }
  }

  /** A kind of patches, with each one's height on each tile, and each tile's share of the trial. */
  record Kind(Patches patches, double[][] heights, double[] areas) {}

  private final Groups tiles;
  private final List<Kind> kinds;

  /** Takes the stations with their zones. Their positions are NaN in a table of plots. */
  LocalResponse(Points points, String[] zones, double spacing, int terms) {
    boolean placed = spacing > 0;
    int[] squares =
        placed ? Squares.atMost(points, MOST_TILES, spacing).of() : new int[zones.length];
    tiles = Groups.byKey(zones.length, i -> List.of(squares[i], zones[i]));
    List<int[]> members = tiles.members();
    Points centres = Sites.of(points, points.x(), members).points();
    String[] zoneOf = members.stream().map(tile -> zones[tile[0]]).toArray(String[]::new);
    double[] areas =
        members.stream().mapToDouble(tile -> (double) tile.length / zones.length).toArray();
    kinds =
        Stream.concat(
                Arrays.stream(KNOT_COUNTS)
                    .filter(count -> placed)
                    .map(
                        count ->
                            Math.min(
                                count,
                                Math.min(MOST_HEIGHTS, zones.length / STATIONS_FOR_A_KNOT) / terms))
                    .filter(count -> count > 1)
                    .distinct()
                    .mapToObj(count -> Patches.radialBasis(points, count)),
                Stream.of(Patches.zones(zones)))
            .filter(patches -> patches.size() > 1 && patches.size() * terms <= 2 * MOST_HEIGHTS)
            .map(patches -> new Kind(patches, patches.at(centres, zoneOf), areas))
            .toList();
  }

  /** Fits whitened residuals on whitened terms, for every kind and spread that they allow. */
  List<Fit> fits(List<double[]> terms, double[] residuals, double scale) {
    int count = terms.size();
    double[][] scores =
        terms.stream().map(term -> byTile(term, residuals, scale)).toArray(double[][]::new);
    double[][] information = new double[count * count][];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b <= a; b++) {
        information[a * count + b] = byTile(terms.get(a), terms.get(b), scale);
      }
    }
    List<Fit> fits = new ArrayList<>();
    kinds.forEach(kind -> addFits(kind, scores, information, fits));
    return fits;
  }

  /** What a pattern leaves of the whitened residuals that it was fitted to. */
  double[] without(Fit pattern, List<double[]> terms, double[] residuals) {
    double[] coefficients = pattern.coefficients();
    int size = pattern.patches().size();
    double[] left = residuals.clone();
    for (int term = 0; term < terms.size(); term++) {
      int first = terms.size() + term * size;
      double[] onTiles =
          Stats.combine(
              pattern.kind().heights(), Arrays.copyOfRange(coefficients, first, first + size));
      for (int i = 0; i < left.length; i++) {
        left[i] -= terms.get(term)[i] * (coefficients[term] + onTiles[tiles.of()[i]]);
      }
    }
    return left;
  }

  private double[] byTile(double[] a, double[] b, double scale) {
    double[] sums = new double[tiles.count()];
    for (int i = 0; i < a.length; i++) {
      sums[tiles.of()[i]] += a[i] * b[i] / scale;
    }
    return sums;
  }

  private void addFits(Kind kind, double[][] scores, double[][] information, List<Fit> fits) {
    int terms = scores.length;
    int patches = kind.patches().size();
    int size = terms * (1 + patches);
    double[] everywhere = Stats.tabulate(tiles.count(), tile -> 1);
    IntUnaryOperator term = k -> k < terms ? k : (k - terms) / patches;
    IntFunction<double[]> shape =
        k -> k < terms ? everywhere : kind.heights()[(k - terms) % patches];
    double[] precision = new double[size * size];
    for (int a = 0; a < size; a++) {
      for (int other = 0; other < terms; other++) {
        int own = term.applyAsInt(a);
        double[] weighed =
            Stats.times(
                shape.apply(a), information[Math.max(own, other) * terms + Math.min(own, other)]);
        for (int b = 0; b <= a; b++) {
          if (term.applyAsInt(b) == other) {
            precision[a * size + b] = Cholesky.dot(weighed, 0, shape.apply(b), 0, weighed.length);
          }
        }
      }
    }
    double[] score =
        Stats.tabulate(size, k -> Stats.dot(shape.apply(k), scores[term.applyAsInt(k)]));
    double whole = Stats.mean(Stats.tabulate(terms, k -> precision[k * size + k]));
    for (double spread : SPREADS) {
      double[] factor = precision.clone();
      IntStream.range(terms, size).forEach(k -> factor[k * size + k] += whole / spread);
      if (Cholesky.factor(factor, size) == size) {
        double[] white = score.clone();
        Cholesky.forward(factor, size, white, size);
        double logEvidence =
            IntStream.range(terms, size)
                .mapToDouble(
                    k ->
                        white[k] * white[k] / 2
                            - Math.log(factor[k * size + k] * Math.sqrt(spread / whole)))
                .sum();
        fits.add(new Fit(kind, logEvidence, factor, white));
      }
    }
  }
}
