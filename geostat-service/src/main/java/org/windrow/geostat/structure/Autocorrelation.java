package org.windrow.geostat.structure;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.field.AutocorrelationSettings;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.AutocorrelationSummary;
import org.windrow.model.result.CleanedPoints;
import org.windrow.model.result.PermutationTest;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Permutations;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.PointSpacing;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Sites;
import org.windrow.spatial.geometry.Squares;

/** Moran's I and Geary's C of a layer, each with a permutation test. */
public final class Autocorrelation {
  private static final int MOST_POINTS = 100_000;
  private static final double SAME_POSITION_METRES = 0.01;
  private static final double DEFAULT_RADIUS_IN_SPACINGS = 1.5;
  private static final int DEFAULT_NEIGHBOURS = 8;
  private static final int LINKS_FOR_MANY_PERMUTATIONS = 100_000;

  private Autocorrelation() {}

  public static Document test(Task.TestAutocorrelation task, Document cleaned) {
    CleanedPoints layer = CleanedPoints.valuesOf(cleaned);
    return Document.of(test(Points.of(layer.table()), layer.values(), task.settings()));
  }

  static AutocorrelationSummary test(Points all, double[] values, AutocorrelationSettings given) {
    int[] sample = Stats.sample(all.size(), MOST_POINTS);
    Points sampled = all.select(sample);
    Sites sites =
        Sites.of(
            sampled,
            Stats.select(values, sample),
            Squares.of(sampled, SAME_POSITION_METRES).members());
    Points points = sites.points();
    if (points.size() < 4 || Stats.isConstant(sites.values())) {
      throw InputException.of("mapping.no-variation");
    }
    Double radius =
        given.graph() != AutocorrelationSettings.Graph.DISTANCE_BAND
            ? null
            : given.radius() != null
                ? given.radius().in(Unit.METRE)
                : Double.valueOf(DEFAULT_RADIUS_IN_SPACINGS * PointSpacing.of(points));
    int neighbours = requireNonNullElse(given.neighbours(), DEFAULT_NEIGHBOURS);
    NeighbourGraph graph =
        switch (given.graph()) {
          case DISTANCE_BAND -> NeighbourGraph.distanceBand(points, requireNonNull(radius));
          case NEAREST -> NeighbourGraph.nearest(points, neighbours);
          case DELAUNAY -> NeighbourGraph.delaunay(points);
          case GABRIEL -> NeighbourGraph.gabriel(points);
        };
    if (graph.size() == 0) {
      throw InputException.of("mapping.no-neighbours").about("autocorrelation", "radius");
    }
    int permutations =
        requireNonNullElse(
            given.permutations(), graph.size() <= LINKS_FOR_MANY_PERMUTATIONS ? 999 : 99);
    Function<int[], double[]> indices =
        indices(
            graph,
            Stats.tabulate(
                graph.size(),
                link ->
                    given.weights() == AutocorrelationSettings.Weights.BINARY
                        ? 1
                        : 1 / points.distance(graph.from()[link], graph.to()[link])),
            Stats.standardised(sites.values()));
    double[] observed = indices.apply(Stats.indices(points.size()));
    double[] p = Permutations.upperTail(points.size(), permutations, indices);
    return new AutocorrelationSummary(
        new AutocorrelationSettings(
            given.graph(),
            given.weights(),
            radius == null ? null : Quantity.metres(radius),
            given.graph() == AutocorrelationSettings.Graph.NEAREST ? neighbours : null,
            permutations),
        points.size(),
        graph.size(),
        points.size() - graph.linkedPoints(),
        new PermutationTest(observed[0], p[0], permutations),
        new PermutationTest(-observed[1], p[1], permutations),
        sample.length < all.size()
            ? List.of(Fact.of("mapping.sampled", "sample", sample.length, "points", all.size()))
            : List.of());
  }

  /** Moran's I and minus Geary's C, so that both rise with autocorrelation. */
  private static Function<int[], double[]> indices(
      NeighbourGraph graph, double[] weights, double[] standardised) {
    double total = Arrays.stream(weights).sum();
    int n = standardised.length;
    int[] from = graph.from();
    int[] to = graph.to();
    return order -> {
      double[] z = Stats.select(standardised, order);
      double products = 0;
      double squares = 0;
      for (int link = 0; link < weights.length; link++) {
        double a = z[from[link]];
        double b = z[to[link]];
        double weight = weights[link];
        products += weight * a * b;
        squares += weight * (a - b) * (a - b);
      }
      return new double[] {products / total, -(n - 1.0) / n * squares / (2 * total)};
    };
  }
}
