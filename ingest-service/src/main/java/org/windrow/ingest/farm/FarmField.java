package org.windrow.ingest.farm;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.prep.PreparedGeometry;
import org.locationtech.jts.geom.prep.PreparedGeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;
import org.windrow.spatial.geometry.Antimeridian;

/** A field of the farm, as files come to show it. Its outline is in longitude and latitude. */
final class FarmField {
  private static final double METRES_A_DEGREE = 111_200;

  /** Null until it is named, unless an earlier import or a server knows it. */
  @Nullable String id;

  String name = "";

  /** The files that gave its outline. With none, the outline grows with the readings. */
  final List<String> boundary = new ArrayList<>();

  final List<Share> shares = new ArrayList<>();

  private Geometry outline;
  private @Nullable PreparedGeometry prepared;
  private @Nullable IndexedFacetDistance edge;

  FarmField(Geometry outline) {
    this.outline = outline;
  }

  Geometry outline() {
    return outline;
  }

  void redraw(Geometry next) {
    outline = next;
    prepared = null;
    edge = null;
  }

  boolean isDrawn() {
    return boundary.isEmpty();
  }

  double hectares() {
    return flat(outline).getArea() / 10_000;
  }

  /** In metres on a plane that is true to scale near the field. */
  Geometry flat(Geometry lonLat) {
    Coordinate middle = outline.getEnvelopeInternal().centre();
    return AffineTransformation.scaleInstance(
            METRES_A_DEGREE * Math.cos(Math.toRadians(middle.y)), METRES_A_DEGREE)
        .transform(Antimeridian.near(lonLat, middle.x));
  }

  /** Whether something lies about so near, by their boxes. */
  boolean isNear(Envelope lonLat, double metres) {
    Envelope box = outline.getEnvelopeInternal();
    double shift = Antimeridian.near(lonLat.getMinX(), box.getMinX()) - lonLat.getMinX();
    double degrees = metres / METRES_A_DEGREE;
    box.expandBy(degrees / Math.cos(Math.toRadians(box.getMinY())), degrees);
    box.translate(-shift, 0);
    return box.intersects(lonLat);
  }

  /** Metres from the field, which is 0 within it, or infinity beyond the reach. */
  double distance(double lon, double lat, double reach) {
    if (Double.isNaN(lon) || !isNear(new Envelope(lon, lon, lat, lat), reach)) {
      return Double.POSITIVE_INFINITY;
    }
    if (prepared == null || edge == null) {
      prepared = PreparedGeometryFactory.prepare(flat(outline));
      edge = new IndexedFacetDistance(prepared.getGeometry());
    }
    Geometry point = flat(outline.getFactory().createPoint(new Coordinate(lon, lat)));
    double metres = prepared.intersects(point) ? 0 : edge.distance(point);
    return metres <= reach ? metres : Double.POSITIVE_INFINITY;
  }
}
