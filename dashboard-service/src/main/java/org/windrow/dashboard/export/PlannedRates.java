package org.windrow.dashboard.export;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.data.Names;
import org.windrow.model.result.PlotsSummary;
import org.windrow.quantity.Unit;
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
    List<Geometry> shapes = new ArrayList<>();
    for (double rate : input.rates()) {
      shapes.add(features.where(each -> isPlot(each) && each.path(id).asDouble() == rate));
    }
    shapes.add(features.where(each -> !isPlot(each)));
    return new PlannedRates(input, shapes);
  }

  private static boolean isPlot(JsonNode properties) {
    return properties.path("role").asText().equals("plot");
  }

  /** In the form that the writers of a prescription take. */
  static RateMap rateMap(StoredResult plots, String id, Unit unit) {
    PlotsSummary summary = plots.summary(PlotsSummary.class);
    PlannedRates planned = of(plots, id);
    List<Double> rates = planned.input().rates();
    double usual = planned.input().usualRate();
    List<RateMap.Area> areas = new ArrayList<>();
    for (double rate : rates) {
      areas.add(new RateMap.Area(Decimals.exact(rate), rate, planned.shapes().get(areas.size())));
    }
    areas.add(new RateMap.Area("border", usual, planned.shapes().get(rates.size())));
    MachineLine own = line(plots, List.copyOf(summary.inputs().keySet()).indexOf(id));
    return new RateMap(
        plots.manifest().field(),
        own.name(),
        id,
        unit,
        usual,
        CELL_METRES,
        summary.areaHa(),
        areas,
        plots.shape(Names.AREA),
        List.of(own, line(plots, summary.inputs().size())));
  }

  /** A plan stores a line for each input in turn, and then the harvester's. */
  private static MachineLine line(StoredResult plots, int index) {
    PolygonFeatures lines = PolygonFeatures.of(plots.part(Names.AB_LINE));
    JsonNode properties = lines.properties().get(index);
    String plan = plots.manifest().name();
    Coordinate[] ends = lines.shapes().get(index).getCoordinates();
    return new MachineLine(
        CabName.of(
            plots.manifest().field(),
            plan.split("/", -1)[1] + "_" + properties.path("machine").asText(),
            index < lines.shapes().size() - 1 ? plan : ""),
        properties.path("spacing").asDouble(),
        ends[0],
        ends[1]);
  }
}
