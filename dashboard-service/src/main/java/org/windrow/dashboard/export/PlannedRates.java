package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.windrow.model.data.Names;
import org.windrow.model.result.PlotsSummary;
import org.windrow.quantity.Unit;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.text.Decimals;

/**
 * One input of a stored plan: the ground of each of its rates, in longitude and latitude, and then
 * the border.
 */
public record PlannedRates(PlotsSummary.Input input, List<Geometry> shapes) {
  /** Twice the side of the cells in task data, which must follow the plots' edges closely. */
  private static final double CELL_METRES = 3;

  public static PlannedRates of(StoredResult plots, String id) {
    PlotsSummary.Input input = requireNonNull(plots.summary(PlotsSummary.class).inputs().get(id));
    PolygonFeatures features = PolygonFeatures.of(plots.part(Names.PLOTS));
    Function<Predicate<JsonNode>, Geometry> ground =
        wanted ->
            new GeometryFactory()
                .createMultiPolygon(
                    IntStream.range(0, features.shapes().size())
                        .filter(k -> wanted.test(features.properties().get(k)))
                        .mapToObj(features.shapes()::get)
                        .map(Polygon.class::cast)
                        .toArray(Polygon[]::new));
    Predicate<JsonNode> isPlot = properties -> properties.path("role").asText().equals("plot");
    return new PlannedRates(
        input,
        Stream.concat(
                input.rates().stream()
                    .map(rate -> isPlot.and(properties -> properties.path(id).asDouble() == rate)),
                Stream.of(isPlot.negate()))
            .map(ground)
            .toList());
  }

  /** In the form that the writers of a prescription take. */
  static RateMap rateMap(StoredResult plots, String id, Unit unit) {
    PlotsSummary summary = plots.summary(PlotsSummary.class);
    PlannedRates planned = of(plots, id);
    List<Double> rates = planned.input().rates();
    double usual = planned.input().usualRate();
    PolygonFeatures lines = PolygonFeatures.of(plots.part(Names.AB_LINE));
    return new RateMap(
        plots.manifest().field(),
        plots.manifest().name().split("/", -1)[1] + "_" + id,
        id,
        unit,
        usual,
        CELL_METRES,
        summary.areaHa(),
        IntStream.rangeClosed(0, rates.size())
            .mapToObj(
                k ->
                    k < rates.size()
                        ? new RateMap.Area(
                            Decimals.exact(rates.get(k)), rates.get(k), planned.shapes().get(k))
                        : new RateMap.Area("border", usual, planned.shapes().get(k)))
            .toList(),
        GeoJson.read(new String(plots.part(Names.AREA).bytes(), UTF_8)),
        lines.shapes().get(List.copyOf(summary.inputs().keySet()).indexOf(id)));
  }
}
