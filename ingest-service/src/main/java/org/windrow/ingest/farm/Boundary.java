package org.windrow.ingest.farm;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.ShapeReader;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.spatial.Groups;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Shapes;

/** A field's outline in longitude and latitude, as a file gives it. Its name may be empty. */
record Boundary(GivenFile file, Geometry outline, String name) {
  /** Parts with one name are one field. */
  static List<Boundary> of(Selection selection, @Nullable String nameColumn) {
    Upload upload = selection.file().upload();
    String crs = selection.settings().path("crs").asText(null);
    Document read = ShapeReader.boundary(upload, new Task.ReadBoundary(crs));
    List<Geometry> fields =
        read.parts().containsKey(Names.SHAPES)
            ? Shapes.of(read.blob(Names.SHAPES)).geometries()
            : List.of(GeoJson.read(read.blob(Names.OUTLINE).text()));
    Shapes named = ShapeReader.named(upload, crs, nameColumn);
    List<String> names = fields.stream().map(field -> nameAt(field, named)).toList();
    return Groups.byKey(fields.size(), i -> names.get(i).isEmpty() ? i : names.get(i))
        .members()
        .stream()
        .map(
            parts ->
                new Boundary(
                    selection.file(),
                    OverlayNGRobust.union(Arrays.stream(parts).mapToObj(fields::get).toList()),
                    names.get(parts[0])))
        .toList();
  }

  /** Those of task data or ADAPT, which need have none. */
  static List<Boundary> ofWork(Selection selection) {
    try {
      return of(selection, "name");
    } catch (InputException none) {
      return List.of();
    }
  }

  private static String nameAt(Geometry field, Shapes named) {
    Point inside = field.getInteriorPoint();
    return IntStream.range(0, named.labels().size())
        .filter(k -> named.geometries().get(k).getDimension() == 2)
        .filter(k -> named.geometries().get(k).intersects(inside))
        .mapToObj(named.labels()::get)
        .findFirst()
        .orElse("");
  }
}
