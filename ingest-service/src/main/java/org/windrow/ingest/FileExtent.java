package org.windrow.ingest;

import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.Extent;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;

/** Where a file lies, from what was read of it. */
final class FileExtent {
  private FileExtent() {}

  /** Empty for a table without positions, and for metres from an unknown origin. */
  static Optional<Extent> of(Document read) {
    if (read.summary().path("sourceCrs").asText().equals(Crs.LOCAL.name())) {
      return Optional.empty();
    }
    if (read.parts().containsKey(Names.READINGS)) {
      Points lonLat = Points.lonLatOf(read.table(Names.READINGS));
      return Extent.ofBulk(lonLat.x(), lonLat.y());
    }
    Envelope box = new Envelope();
    shapes(read).forEach(shape -> box.expandToInclude(shape.getEnvelopeInternal()));
    return box.isNull()
        ? Optional.empty()
        : Optional.of(new Extent(box.getMinX(), box.getMinY(), box.getMaxX(), box.getMaxY()));
  }

  private static List<Geometry> shapes(Document read) {
    if (read.parts().containsKey(Names.OUTLINE)) {
      return List.of(GeoJson.read(read.blob(Names.OUTLINE).text()));
    }
    return read.parts().containsKey(Names.SHAPES)
        ? Shapes.of(read.blob(Names.SHAPES)).geometries()
        : List.of();
  }
}
