package org.windrow.spatial.geometry;

import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKTReader;
import org.windrow.fact.Fact;
import org.windrow.model.data.Blob;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/** Points or polygons in longitude and latitude, each with a treatment or a rate. */
public record Shapes(List<Geometry> geometries, List<String> labels) {
  private record Stored(List<String> wkt, List<String> labels) {}

  public Blob blob() {
    return new Blob(
        Json.write(new Stored(geometries.stream().map(Geometry::toText).toList(), labels)));
  }

  public static Shapes of(Blob blob) {
    Stored stored = Json.read(blob.bytes(), Stored.class);
    List<Geometry> geometries = new ArrayList<>();
    try {
      for (String wkt : stored.wkt()) {
        geometries.add(new WKTReader().read(wkt));
      }
    } catch (ParseException e) {
      throw new InputException(Fact.of("spatial.damaged-shape"), e);
    }
    return new Shapes(geometries, stored.labels());
  }
}
