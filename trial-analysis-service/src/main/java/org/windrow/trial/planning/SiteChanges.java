package org.windrow.trial.planning;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.json.Json;
import org.windrow.model.result.PlotsSummary;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Shapes;

/**
 * How today's boundary and AB line differ from those that stored plots were drawn on. Shapes are
 * compared, since the same ground may come again in another file.
 *
 * @param plotsOutside those that today's boundary no longer holds whole
 */
record SiteChanges(boolean boundary, int plotsOutside, boolean abLine) {
  private static final double BOUNDARY_METRES = 0.5;
  private static final double LINE_METRES = 0.1;

  /** Takes a forecast's inputs by name. */
  static SiteChanges of(String plan, Map<String, Document> inputs) {
    Document plots = requireNonNull(inputs.get(Names.plots(plan)));
    Crs crs = Crs.named(plots.summary(PlotsSummary.class).crs());
    Document line = inputs.get(Names.abLine(plan));
    boolean lineMoved = line != null && hasMoved(line, plots, crs);
    Document boundary = inputs.get(Names.BOUNDARY);
    if (boundary == null) {
      return new SiteChanges(false, 0, lineMoved);
    }
    Geometry drawnOn =
        GeometryFixer.fix(crs.fromLonLat(GeoJson.read(plots.blob(Names.AREA).text())));
    Geometry today = outline(boundary, drawnOn, crs);
    PreparedGeometry around = PreparedGeometryFactory.prepare(today.buffer(BOUNDARY_METRES));
    PlotGrid grid = PlotFiles.grid(plots);
    return new SiteChanges(
        !around.covers(drawnOn) || !drawnOn.buffer(BOUNDARY_METRES).covers(today),
        (int)
            IntStream.range(0, grid.size())
                .filter(plot -> !around.covers(grid.line().toGround(grid.shape(plot))))
                .count(),
        lineMoved);
  }

  /** A boundary's file may hold a whole farm, of which the plan took some fields. */
  private static Geometry outline(Document boundary, Geometry drawnOn, Crs crs) {
    Geometry lonLat = crs.toLonLat(drawnOn);
    List<Geometry> own =
        !boundary.parts().containsKey(Names.SHAPES)
            ? List.of()
            : Shapes.of(boundary.blob(Names.SHAPES)).geometries().stream()
                .filter(field -> lonLat.intersects(field.getInteriorPoint()))
                .map(crs::fromLonLat)
                .toList();
    return GeometryFixer.fix(
        own.isEmpty()
            ? crs.fromLonLat(GeoJson.read(boundary.blob(Names.OUTLINE).text()))
            : OverlayNGRobust.union(own));
  }

  /** The line that a plan is given is the first of those that it stores. */
  private static boolean hasMoved(Document line, Document plots, Crs crs) {
    Coordinate[] ends =
        crs.fromLonLat(Shapes.of(line.blob(Names.SHAPES)).geometries().get(0)).getCoordinates();
    JsonNode first =
        Json.read(plots.blob(Names.AB_LINE).bytes(), JsonNode.class).path("features").path(0);
    Geometry stored = crs.fromLonLat(GeoJson.read(first.path("geometry").toString()));
    return Arrays.stream(AbLine.through(ends[0], ends[1]).toFrame(stored).getCoordinates())
        .anyMatch(end -> Math.abs(end.x) > LINE_METRES);
  }

  List<Fact> warnings() {
    List<Fact> warnings = new ArrayList<>();
    if (boundary) {
      warnings.add(Fact.of("plan.boundary-changed", "plots", plotsOutside));
    }
    if (abLine) {
      warnings.add(Fact.of("plan.line-changed"));
    }
    return warnings;
  }
}
