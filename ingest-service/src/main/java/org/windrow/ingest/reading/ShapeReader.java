package org.windrow.ingest.reading;

import static org.windrow.model.input.InputException.quote;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.ingest.format.Formats;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Request;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.Upload;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.ShapesSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Shapes;
import org.windrow.wording.Interim;

/**
 * Reads boundaries and trial designs, as points or polygons in any format, into longitude and
 * latitude.
 */
public final class ShapeReader {
  static final GeometryFactory GEOMETRY = new GeometryFactory();

  private static final int MAX_SHAPES = 500_000;

  private final Shapes shapes;
  private final Source source;
  private final Crs crs;

  private ShapeReader(
      Source source, @Nullable String givenCrs, OptionalInt labelColumn, boolean boundary) {
    this.source = source;
    ColumnChoice choice = new ColumnChoice(source, Map.of(), givenCrs);
    NumberCells cells =
        new NumberCells(
            source,
            Stream.concat(choice.columns().values().stream(), labelColumn.stream().boxed())
                .collect(Collectors.toSet()),
            null);
    RowPositions positions = new RowPositions(source, choice, cells, givenCrs);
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
                        labelColumn.isPresent()
                            ? cells.label(row, labelColumn.getAsInt())
                            : boundary ? FieldOutlines.role(row) : "");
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
    Points points =
        new Points(
            Stats.tabulate(vertices.length, i -> vertices[i].x),
            Stats.tabulate(vertices.length, i -> vertices[i].y));
    // A boundary file may hold the fields of several farms.
    crs =
        boundary
            ? Georeference.source(points, positions.crs(givenCrs))
            : Georeference.of(points, positions.crs(givenCrs), null).source();
    shapes = new Shapes(found.stream().map(crs::toLonLat).toList(), labels);
    Coordinate first = shapes.geometries().get(0).getCoordinate();
    crs.doubtAt(first.x, first.y).ifPresent(source.warnings()::add);
  }

  private Document document(@Nullable String column) {
    return Document.of(
        new ShapesSummary(
            source.format(),
            crs.name(),
            shapes.labels().size(),
            column,
            source.warnings().isEmpty() ? null : Interim.facts(source.warnings())));
  }

  public static Document boundary(Upload upload, Task.ReadBoundary task) {
    return read(
        upload,
        "boundaryCrs",
        Request.Purpose.BOUNDARY,
        source -> {
          ShapeReader reader = new ShapeReader(source, task.crs(), OptionalInt.empty(), true);
          List<Geometry> fields = FieldOutlines.of(reader.shapes, source.warnings());
          if (fields.isEmpty()) {
            throw new InputException(
                "its obstacles leave nothing of the field; remove them from the file");
          }
          Document read =
              reader
                  .document(null)
                  .with(Names.OUTLINE, Blob.of(GeoJson.write(OverlayNGRobust.union(fields))));
          return fields.size() == 1
              ? read
              : read.with(
                  Names.SHAPES, new Shapes(fields, Collections.nCopies(fields.size(), "")).blob());
        });
  }

  public static Document exclusions(Upload upload, Task.ReadExclusions task) {
    return read(
        upload,
        "exclusionsCrs",
        Request.Purpose.OTHER,
        source -> {
          ShapeReader reader = new ShapeReader(source, task.crs(), OptionalInt.empty(), false);
          return reader.document(null).with(Names.SHAPES, reader.shapes.blob());
        });
  }

  public static Document abLine(Upload upload, Task.ReadAbLine task) {
    return read(
        upload,
        "abLineCrs",
        Request.Purpose.OTHER,
        source -> {
          ShapeReader reader = new ShapeReader(source, task.crs(), OptionalInt.empty(), false);
          Shapes line =
              new Shapes(
                  List.of(GuidanceLine.of(reader.shapes.geometries(), source.warnings())),
                  List.of(""));
          return reader.document(null).with(Names.SHAPES, line.blob());
        });
  }

  public static Document design(Upload upload, Task.ReadDesign task) {
    return read(
        upload,
        "designCrs",
        Request.Purpose.OTHER,
        source -> {
          int column =
              task.column() == null
                  ? treatmentColumn(source.header())
                  : source.header().require("the trial's column", task.column());
          String name = source.header().names().get(column);
          ShapeReader reader = new ShapeReader(source, task.crs(), OptionalInt.of(column), false);
          if (reader.shapes.labels().stream().allMatch(String::isEmpty)) {
            throw new InputException(
                "the column "
                    + quote(name)
                    + " is empty; name another under the trial's 'rate' or 'treatment'. The columns"
                    + " are "
                    + quote(source.header().names()));
          }
          Shapes settled = DesignOverlaps.settled(reader.shapes, source.warnings());
          return reader.document(name).with(Names.SHAPES, settled.blob());
        });
  }

  /** Messages about the CRS name the setting that applies to this file. */
  private static Document read(
      Upload upload,
      String crsSetting,
      Request.Purpose purpose,
      Function<Source, Document> reader) {
    try {
      return Formats.read(
          upload,
          new Request(Map.of(), null, null, null, ColumnChoice.isHeader(Map.of()), purpose),
          reader);
    } catch (InputException e) {
      throw new InputException(
          InputException.describe(e)
              .replaceFirst("\\. If it is a table of plots.*", "")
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
}
