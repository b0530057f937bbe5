package org.windrow.trial.planning;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.json.Json;
import org.windrow.model.result.PlotsSummary;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;

/** A plan's plots as they are stored, and read back for a forecast or as a trial's design. */
public final class PlotFiles {
  private static final String RATE = "rate.";
  private static final String LAYER = "layer.";
  private static final String HARVESTER = "harvester";
  private static final GeometryFactory GEOMETRY = new GeometryFactory();

  private PlotFiles() {}

  static Document of(PlotsSummary summary, Site site, Design design) {
    PlotGrid grid = design.grid();
    UnaryOperator<Geometry> onEarth = framed -> site.crs().toLonLat(site.line().toGround(framed));
    List<String> ids = List.copyOf(summary.inputs().keySet());
    int perBlock = requireNonNull(summary.inputs().get(ids.get(0))).rates().size();
    int[] numbers = IntStream.rangeClosed(1, grid.size()).toArray();
    int[] blocks = IntStream.range(0, grid.size()).map(plot -> plot / perBlock + 1).toArray();
    List<Geometry> shapes = IntStream.range(0, grid.size()).mapToObj(grid::shape).toList();
    List<GeoJson.Feature> features = new ArrayList<>();
    for (int plot = 0; plot < grid.size(); plot++) {
      ObjectNode properties =
          Json.MAPPER
              .createObjectNode()
              .put("role", "plot")
              .put("plot", numbers[plot])
              .put("block", blocks[plot]);
      for (int k = 0; k < ids.size(); k++) {
        properties.put(ids.get(k), design.rates().get(k)[plot]);
      }
      features.add(new GeoJson.Feature(onEarth.apply(shapes.get(plot)), properties));
    }
    ObjectNode usual = Json.MAPPER.createObjectNode().put("role", "border");
    summary.inputs().forEach((id, input) -> usual.put(id, input.usualRate()));
    Geometry border =
        OverlayNGRobust.overlay(
            site.outline(), OverlayNGRobust.union(shapes), OverlayNG.DIFFERENCE);
    IntStream.range(0, border.getNumGeometries())
        .mapToObj(border::getGeometryN)
        .filter(part -> part.getArea() > 0.01)
        .forEach(part -> features.add(new GeoJson.Feature(onEarth.apply(part), usual)));

    Points centres = site.line().toGround(grid.centres());
    Table table =
        new Table(grid.size())
            .with("plot", numbers)
            .with("block", blocks)
            .with("x", centres.x())
            .with("y", centres.y())
            .with("length", grid.plots().stream().mapToDouble(PlotGrid.Plot::length).toArray());
    IntStream.range(0, ids.size())
        .forEach(k -> table.with(RATE + ids.get(k), design.rates().get(k)));
    design.covariates().forEach((id, values) -> table.with(LAYER + id, values));
    List<GeoJson.Feature> lines = new ArrayList<>();
    summary
        .inputs()
        .forEach((id, input) -> lines.add(guidance(id, input.width(), site, grid, onEarth)));
    lines.add(guidance(HARVESTER, summary.harvesterWidth(), site, grid, onEarth));
    return Document.of(summary)
        .with(Names.PLOTS, GeoJson.features(features))
        .with(Names.PLOT_TABLE, table)
        .with(Names.AB_LINE, GeoJson.features(lines))
        .with(Names.AREA, Blob.of(GeoJson.write(onEarth.apply(site.outline())) + "\n"));
  }

  /**
   * Machines of different widths cannot share a line if all are to keep to the plots. Each gets its
   * pass that is nearest to the plan's line.
   */
  private static GeoJson.Feature guidance(
      String machine, double width, Site site, PlotGrid grid, UnaryOperator<Geometry> onEarth) {
    double spacing = site.widths().spacing(width);
    double across = Math.IEEEremainder(grid.edge() + spacing / 2, spacing);
    Envelope box = site.outline().getEnvelopeInternal();
    return new GeoJson.Feature(
        onEarth.apply(
            GEOMETRY.createLineString(
                new Coordinate[] {
                  new Coordinate(across, box.getMinY()), new Coordinate(across, box.getMaxY())
                })),
        Json.MAPPER
            .createObjectNode()
            .put("machine", machine)
            .put("spacing", Math.rint(1e4 * spacing) / 1e4));
  }

  /** Its line runs down the middle of the first plot. */
  static PlotGrid grid(Document stored) {
    PlotsSummary summary = stored.summary(PlotsSummary.class);
    Table table = stored.table(Names.PLOT_TABLE);
    AbLine line =
        new AbLine(table.numbersOrNaN("x")[0], table.numbersOrNaN("y")[0], summary.direction());
    Points centres = line.toFrame(Points.of(table));
    double[] lengths = table.column("length");
    return new PlotGrid(
        line,
        -summary.plotWidth() / 2,
        summary.plotWidth(),
        IntStream.range(0, table.rows())
            .mapToObj(
                k ->
                    new PlotGrid.Plot(
                        (int) Math.round(centres.x()[k] / summary.plotWidth()),
                        centres.y()[k] - lengths[k] / 2,
                        centres.y()[k] + lengths[k] / 2))
            .toList());
  }

  static double[] rates(Document stored, String input) {
    return stored.table(Names.PLOT_TABLE).numbersOrNaN(RATE + input);
  }
}
