package org.windrow.spatial.geometry;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.densify.Densifier;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Dissolves each zone's cells into polygons. */
public final class ZonePolygons {
  private static final GeometryFactory FACTORY = new GeometryFactory();

  private ZonePolygons() {}

  public static GeoJson.Feature feature(
      Grid grid, int[] labels, int zone, Object properties, Crs crs) {
    return new GeoJson.Feature(crs.toLonLat(dissolve(grid, labels, zone)), properties);
  }

  public static Geometry dissolve(Grid grid, int[] labels, int zone) {
    List<Geometry> runs = new ArrayList<>();
    int first = 0;
    for (int cell = 0; cell < grid.size(); cell++) {
      if (grid.neighbour(cell, 1, 0) >= 0 && labels[cell + 1] == labels[cell]) {
        continue;
      }
      if (labels[cell] == zone) {
        double west = (double) grid.column(first);
        double south = (double) grid.row(cell);
        runs.add(FACTORY.toGeometry(new Envelope(west, grid.column(cell) + 1.0, south, south + 1)));
      }
      first = cell + 1;
    }
    // With a vertex at every cell corner, neighbouring zones still meet after reprojection.
    Densifier corners = new Densifier(OverlayNGRobust.union(runs));
    corners.setDistanceTolerance(1);
    corners.setValidate(false);
    return AffineTransformation.scaleInstance(grid.cellSize(), grid.cellSize())
        .transform(corners.getResultGeometry());
  }
}
