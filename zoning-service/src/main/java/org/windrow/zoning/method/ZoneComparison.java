package org.windrow.zoning.method;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.model.InputException;
import org.windrow.model.data.CleanedPoints;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Grid;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.mixed.FixedEffects;
import org.windrow.spatial.mixed.SpatialMixedModel;

/** Compares the zone means of layers, by a mixed model with spatially correlated errors. */
public final class ZoneComparison {
  /**
   * A sample at the edge may lie just off the mapped cells, and then takes the nearest one's zone.
   */
  private static final double REACH_IN_CELLS = 1.5;

  private ZoneComparison() {}

  public static Document compare(
      Task.ValidateZones task, Document zones, Map<String, Document> cleaned) {
    if (cleaned.isEmpty()) {
      throw new InputException(
          "there is no layer to compare the zones on; name one in zoning.validation.layers");
    }
    Map<String, ZoneValidation> results = new LinkedHashMap<>();
    ZonesSummary drawn = zones.summary(ZonesSummary.class);
    cleaned.forEach(
        (id, document) -> {
          try {
            CleanedPoints layer = CleanedPoints.of(document);
            LayerStack.sharedCrs(Stream.of(drawn.crs(), layer.summary().crs()));
            boolean circular = requireNonNull(drawn.settings().layers()).contains(id);
            results.put(
                id,
                compare(
                    task,
                    zones.table(Names.ZONE_CELLS),
                    layer,
                    circular
                        ? List.of(
                            "the zones were drawn on this layer, so a difference between them is no"
                                + " evidence")
                        : List.of()));
          } catch (InputException e) {
            throw e.at("layer '" + id + "'");
          }
        });
    return Document.of(results);
  }

  private static ZoneValidation compare(
      Task.ValidateZones task, Table cells, CleanedPoints layer, List<String> warnings) {
    Points all = Points.of(layer.table());
    double[] cellZones = cells.numbers("zone");
    Grid grid = Grid.holding(Points.of(cells), task.cellSize());
    KdTree.Nearest nearest = new KdTree(grid.centres()).nearest(1);
    int[] zoneOf =
        IntStream.range(0, all.size())
            .map(
                i -> {
                  int cell = grid.cellAt(all.x()[i], all.y()[i]);
                  if (cell < 0
                      && nearest.find(all.x()[i], all.y()[i]) > 0
                      && nearest.distance(0) <= REACH_IN_CELLS * task.cellSize()) {
                    cell = nearest.index(0);
                  }
                  return cell < 0 ? 0 : (int) cellZones[cell];
                })
            .toArray();
    int[] inside = IntStream.range(0, all.size()).filter(i -> zoneOf[i] > 0).toArray();
    int[] zones = Arrays.stream(zoneOf).filter(zone -> zone > 0).distinct().sorted().toArray();
    if (zones.length < 2) {
      throw new InputException(
          "its points lie in "
              + zones.length
              + " of the zones; a comparison needs points in at least two");
    }

    List<double[]> design =
        IntStream.range(0, zones.length)
            .mapToObj(
                z ->
                    Stats.tabulate(
                        inside.length, k -> z == 0 || zoneOf[inside[k]] == zones[z] ? 1 : 0))
            .toList();
    SpatialMixedModel.Fit fit =
        SpatialMixedModel.fit(
            all.select(inside),
            design,
            Stats.select(layer.values(), inside),
            task.covariance(),
            LmmSettings.Likelihood.AUTO);
    IntFunction<double[]> meanOf =
        z -> Stats.tabulate(zones.length, term -> term == 0 || term == z ? 1 : 0);
    Map<String, ZoneValidation.Mean> means = new LinkedHashMap<>();
    List<ZoneValidation.Difference> differences = new ArrayList<>();
    IntStream.range(0, zones.length)
        .forEach(
            z -> {
              Effect mean = fit.effects().effect(meanOf.apply(z));
              double[] own =
                  Stats.select(
                      layer.values(),
                      Arrays.stream(inside).filter(i -> zoneOf[i] == zones[z]).toArray());
              means.put(
                  String.valueOf(zones[z]),
                  new ZoneValidation.Mean(mean.estimate(), mean.se(), Stats.mean(own), own.length));
              IntStream.range(0, z)
                  .forEach(
                      other ->
                          differences.add(
                              new ZoneValidation.Difference(
                                  zones[z],
                                  zones[other],
                                  fit.effects()
                                      .effect(
                                          Stats.tabulate(
                                              zones.length,
                                              term ->
                                                  meanOf.apply(z)[term]
                                                      - meanOf.apply(other)[term])))));
            });
    FixedEffects.WaldTest test =
        fit.effects().test(IntStream.range(1, zones.length).mapToObj(fit.effects()::term).toList());
    return new ZoneValidation(
        means,
        differences,
        test.f(),
        test.p(),
        fit.aic(),
        fit.logLik(),
        fit.covariance().summary(),
        fit.likelihood(),
        inside.length,
        all.size() - inside.length,
        warnings);
  }
}
