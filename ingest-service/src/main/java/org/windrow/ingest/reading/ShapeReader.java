package org.windrow.ingest.reading;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.ingest.format.Formats;
import org.windrow.ingest.format.Header;
import org.windrow.ingest.format.Request;
import org.windrow.ingest.format.Request.Purpose;
import org.windrow.ingest.format.Row;
import org.windrow.ingest.format.Source;
import org.windrow.ingest.format.Upload;
import org.windrow.ingest.reading.NumberCells.Holds;
import org.windrow.model.data.Blob;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.ShapesSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Antimeridian;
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

  private static final int MAX_SHAPES = 500_000;

  private final Shapes shapes;
  private final Source source;
  private final Crs crs;

  private ShapeReader(Source source, @Nullable String givenCrs) {
    this(source, givenCrs, OptionalInt.empty(), Holds.NAMES);
  }

  private ShapeReader(
      Source source, @Nullable String givenCrs, OptionalInt labelColumn, Holds holds) {
    boolean boundary = source.purpose() == Purpose.BOUNDARY;
    this.source = source;
    ColumnChoice choice = new ColumnChoice(source, Map.of(), givenCrs);
    NumberCells cells =
        new NumberCells(
            source,
            Stream.concat(
                    choice.columns().values().stream(),
                    labelColumn.stream().filter(column -> holds != Holds.NAMES).boxed())
                .collect(Collectors.toSet()),
            null);
    RowPositions positions = new RowPositions(source, choice, cells, givenCrs);
    Tangles tangles = new Tangles();
    List<Geometry> found = new ArrayList<>();
    List<String> labels = new ArrayList<>();
    Function<Row, String> label =
        labelColumn.isPresent()
            ? row -> cells.text(row, labelColumn.getAsInt(), holds)
            : boundary ? ShapeRole.labeller(source.header()) : row -> "";

    source.rows(
        row -> {
          if (found.size() == MAX_SHAPES) {
            throw InputException.of("reading.too-many-shapes", "most", MAX_SHAPES);
          }

          Geometry shape = positions.shape(row).map(tangles::mended).orElse(null);
          if (shape != null && !shape.isEmpty()) {
            found.add(shape);
            labels.add(label.apply(row));
          }
          return true;
        });
    if (found.isEmpty()) {
      throw InputException.of("reading.no-shapes");
    }
    List<Coordinate> vertices =
        found.stream()
            .flatMap(shape -> Stream.of(shape.getCoordinate(), shape.getCentroid().getCoordinate()))
            .toList();
    Points points =
        new Points(
            Stats.tabulate(vertices.size(), i -> vertices.get(i).x),
            Stats.tabulate(vertices.size(), i -> vertices.get(i).y));
    // A boundary file may hold the fields of several farms.
    crs =
        boundary
            ? Georeference.source(points, positions.crs(givenCrs), source.purpose())
            : Georeference.of(points, positions.crs(givenCrs), null, source.purpose()).source();
    shapes = new Shapes(Antimeridian.together(found.stream().map(crs::toLonLat).toList()), labels);
    Coordinate first = shapes.geometries().get(0).getCoordinate();
    crs.doubt(first.x, first.y).ifPresent(doubt -> PositionDoubts.ofDatum(doubt, givenCrs, source));
  }

  private Document document(@Nullable String column) {
    return Document.of(
        new ShapesSummary(
            source.format(),
            crs.name(),
            shapes.labels().size(),
            column,
            source.warnings().isEmpty() ? null : source.warnings()));
  }

  public static Document boundary(Upload upload, Task.ReadBoundary task) {
    return read(upload, Purpose.BOUNDARY, source -> new ShapeReader(source, task.crs()).fields());
  }

  /** A boundary file's shapes, each labelled by a column if the file has that. */
  public static Shapes named(Upload upload, @Nullable String crs, @Nullable String column) {
    return Formats.read(
        upload,
        new Request(Map.of(), null, null, ColumnChoice.isHeader(Map.of()), Purpose.BOUNDARY),
        source -> {
          OptionalInt names = column == null ? OptionalInt.empty() : source.header().find(column);
          return names.isEmpty()
              ? new Shapes(List.of(), List.of())
              : new ShapeReader(source, crs, names, Holds.NAMES).shapes;
        });
  }

  public static Document exclusions(Upload upload, Task.ReadExclusions task) {
    return read(upload, Purpose.EXCLUSIONS, source -> new ShapeReader(source, task.crs()).all());
  }

  public static Document abLine(Upload upload, Task.ReadAbLine task) {
    return read(
        upload,
        Purpose.AB_LINE,
        source ->
            new ShapeReader(
                    source, task.crs(), GuidanceLine.nameColumn(source.header()), Holds.NAMES)
                .line(task.name()));
  }

  public static Document design(Upload upload, Task.ReadDesign task) {
    String column = task.column();
    return read(
        upload,
        Purpose.DESIGN,
        column != null
            ? Request.column(column)
            : header -> header.called(Vocabulary.TREATMENTS).length > 0,
        source -> design(source, task));
  }

  private Document fields() {
    List<Geometry> fields = FieldOutlines.of(shapes, source.warnings());
    if (fields.isEmpty()) {
      throw InputException.of("reading.all-obstacles");
    }
    Document read =
        document(null).with(Names.OUTLINE, Blob.of(GeoJson.write(OverlayNGRobust.union(fields))));
    Shapes each = new Shapes(fields, Collections.nCopies(fields.size(), ""));
    return fields.size() == 1 ? read : read.with(Names.SHAPES, each.blob());
  }

  private Document all() {
    return document(null).with(Names.SHAPES, shapes.blob());
  }

  private Document line(@Nullable String name) {
    Geometry line = GuidanceLine.of(shapes, name, source.warnings());
    return document(null).with(Names.SHAPES, new Shapes(List.of(line), List.of("")).blob());
  }

  private static Document design(Source source, Task.ReadDesign task) {
    OptionalInt column = DesignColumn.of(source, task.column());
    boolean rates =
        task.column() != null
            || (column.isPresent()
                && Vocabulary.RATES.contains(
                    Header.plain(source.header().stem(column.getAsInt()))));
    ShapeReader reader =
        new ShapeReader(
            source,
            task.crs(),
            column,
            task.named() ? Holds.NAMES : rates ? Holds.NUMBERS : Holds.EITHER);
    List<String> names = source.header().names();
    String name = column.isPresent() ? names.get(column.getAsInt()) : null;
    if (!reader.shapes.labels().stream().allMatch(String::isEmpty)) {
      Shapes settled = DesignOverlaps.settled(reader.shapes, source.warnings());
      return reader.document(name).with(Names.SHAPES, settled.blob());
    }
    List<Geometry> areas =
        reader.shapes.geometries().stream().filter(shape -> shape.getDimension() == 2).toList();
    if (task.column() != null || areas.isEmpty() || !DesignColumn.areAlike(source)) {
      throw name == null
          ? DesignColumn.question(source.header())
          : InputException.of("reading.empty-treatments", "column", name, "columns", names).about();
    }
    Shapes treated = new Shapes(areas, Collections.nCopies(areas.size(), Names.TREATED));
    return reader.document(null).with(Names.SHAPES, treated.blob());
  }

  private static Document read(Upload upload, Purpose purpose, Function<Source, Document> reader) {
    return read(upload, purpose, header -> true, reader);
  }

  private static Document read(
      Upload upload,
      Purpose purpose,
      Predicate<Header> holdsValue,
      Function<Source, Document> reader) {
    Request request =
        new Request(
            Map.of(), null, null, null, null, ColumnChoice.isHeader(Map.of()), holdsValue, purpose);
    try {
      return Formats.read(upload, request, reader);
    } catch (InputException e) {
      // Coordinate systems know only a layer's name for the setting.
      throw e.questions().stream().anyMatch(question -> question.setting().equals(List.of("crs")))
          ? InputException.of(
                  "reading.crs-of-shapes", "fault", e.fact(), "setting", purpose.crsSetting)
              .about(purpose.crsSetting)
          : e;
    }
  }
}
