package org.windrow.ingest.reading;

import static org.windrow.model.InputException.quote;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.hull.ConcaveHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateList;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.ingest.format.Formats;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Request;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.Upload;
import org.windrow.model.InputException;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.ShapesSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;

/**
 * Reads boundaries and trial designs, as points or polygons in any format, into longitude and
 * latitude.
 */
public final class ShapeReader {
  static final GeometryFactory GEOMETRY = new GeometryFactory();

  private static final Request ANY =
      new Request(Map.of(), null, null, null, ColumnChoice.isHeader(Map.of()));
  private static final int MAX_SHAPES = 500_000;
  private static final double HULL_EDGE_RATIO = 0.3;

  private final Shapes shapes;
  private final ShapesSummary summary;

  private ShapeReader(Source source, @Nullable String givenCrs, OptionalInt labelColumn) {
    ColumnChoice choice = new ColumnChoice(source, Map.of(), givenCrs);
    NumberCells cells =
        new NumberCells(
            source,
            Stream.concat(choice.columns().values().stream(), labelColumn.stream().boxed())
                .collect(Collectors.toSet()),
            null);
    RowPositions positions = new RowPositions(choice, cells);
    List<Geometry> found = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    source.rows(
        row -> {
          if (found.size() == MAX_SHAPES) {
            throw new InputException(
                "it has more than the limit of " + MAX_SHAPES + " shapes; dissolve or thin them");
          }
          // Outlines drawn by hand often cross themselves.
          positions
              .shape(row)
              .map(GeometryFixer::fix)
              .filter(shape -> !shape.isEmpty())
              .ifPresent(
                  shape -> {
                    found.add(shape);
                    labels.add(
                        labelColumn.isPresent() ? cells.label(row, labelColumn.getAsInt()) : "");
                  });
          return true;
        });
    if (found.isEmpty()) {
      throw new InputException("it holds no points or polygons");
    }
    Coordinate[] vertices =
        found.stream()
            .flatMap(shape -> Stream.of(shape.getCoordinate(), shape.getCentroid().getCoordinate()))
            .toArray(Coordinate[]::new);
    Crs crs =
        Georeference.of(
                new Points(
                    Stats.tabulate(vertices.length, i -> vertices[i].x),
                    Stats.tabulate(vertices.length, i -> vertices[i].y)),
                RowPositions.crs(source, givenCrs),
                null)
            .source();
    shapes = new Shapes(found.stream().map(crs::toLonLat).toList(), labels);
    summary =
        new ShapesSummary(
            source.format(),
            crs.name(),
            found.size(),
            labelColumn.isPresent() ? source.header().names().get(labelColumn.getAsInt()) : null);
  }

  public static Document boundary(Upload upload, Task.ReadBoundary task) {
    return read(
        upload,
        "boundaryCrs",
        source -> {
          ShapeReader reader = new ShapeReader(source, task.crs(), OptionalInt.empty());
          return Document.of(reader.summary)
              .with(Names.OUTLINE, Blob.of(GeoJson.write(area(reader.shapes.geometries()))));
        });
  }

  public static Document exclusions(Upload upload, Task.ReadExclusions task) {
    return read(
        upload,
        "exclusionsCrs",
        source -> {
          ShapeReader reader = new ShapeReader(source, task.crs(), OptionalInt.empty());
          return Document.of(reader.summary).with(Names.SHAPES, reader.shapes.blob());
        });
  }

  public static Document design(Upload upload, Task.ReadDesign task) {
    return read(
        upload,
        "designCrs",
        source -> {
          ShapeReader reader =
              new ShapeReader(
                  source,
                  task.crs(),
                  OptionalInt.of(
                      task.column() == null
                          ? treatmentColumn(source.header())
                          : source.header().require("the trial's column", task.column())));
          if (reader.shapes.labels().stream().allMatch(String::isEmpty)) {
            throw new InputException(
                "the column "
                    + quote(String.valueOf(reader.summary.column()))
                    + " is empty; name another under the trial's 'rate' or 'treatment'. The columns"
                    + " are "
                    + quote(source.header().names()));
          }
          return Document.of(reader.summary).with(Names.SHAPES, reader.shapes.blob());
        });
  }

  /** Messages about the CRS name the setting that applies to this file. */
  private static Document read(
      Upload upload, String crsSetting, Function<Source, Document> reader) {
    try {
      return Formats.read(upload, ANY, reader);
    } catch (InputException e) {
      throw new InputException(
          InputException.describe(e)
              .replaceAll("(the layer's )?'crs'", "'" + crsSetting + "'")
              .replaceFirst("choose one with where: \\{.*?\\}", "keep only one"),
          e);
    }
  }

  private static int treatmentColumn(Header header) {
    int[] found =
        header.called(Vocabulary.TREATMENTS).length > 0
            ? header.called(Vocabulary.TREATMENTS)
            : header.called(Set.of("name"));
    if (found.length != 1) {
      throw new InputException(
          "it is not clear which column holds the treatment; name one under the trial's 'rate' or"
              + " 'treatment'. The columns are "
              + quote(header.names()));
    }
    return found[0];
  }

  /**
   * The polygons; or else the ring that lines and points trace, or the hull of points that fill the
   * field.
   */
  private static Geometry area(List<Geometry> shapes) {
    Geometry all = GEOMETRY.buildGeometry(shapes);
    List<Geometry> polygons = new ArrayList<>();
    PolygonExtracter.getPolygons(all, polygons);
    if (!polygons.isEmpty()) {
      return OverlayNGRobust.union(polygons.stream().map(GeometryFixer::fix).toList());
    }
    Geometry hull = all.convexHull();
    if (!(hull.getArea() > 0)) {
      throw new InputException(
          "it encloses no area; a boundary needs a polygon, or at least three points around the"
              + " field");
    }
    CoordinateList ring = new CoordinateList(all.getCoordinates());
    ring.closeRing();
    Polygon traced = GEOMETRY.createPolygon(ring.toCoordinateArray());
    boolean aroundTheEdge =
        traced.getLength() < 3 * hull.getLength()
            && (traced.isValid() || traced.getArea() > 0.5 * hull.getArea());
    return aroundTheEdge
        ? GeometryFixer.fix(traced)
        : all.getNumPoints() < 20
            ? hull
            : ConcaveHull.concaveHullByLengthRatio(all, HULL_EDGE_RATIO);
  }
}
