package org.windrow.ingest.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.Orientation;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Polygon;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;

/** An ESRI shapefile, with the metadata that Deere's Operations Center puts beside it. */
final class ShapefileFormat implements Format {
  private static final int HEADER_BYTES = 100;
  private static final int BOX_BYTES = 32;
  private static final int LONGEST_NAME = 20;
  private static final int MOST_RINGS = 20_000;

  @Override
  public boolean recognises(String head) {
    return head.startsWith("\0\0'\n");
  }

  @Override
  public Source open(Upload shp, Request request) throws IOException {
    Upload dbf =
        shp.beside(shp.stem() + ".dbf").orElseThrow(() -> InputException.of("format.no-dbf"));
    Charset encoding =
        DbaseTable.charset(
            dbf,
            request.encoding() != null ? request.encoding() : codePage(shp.textBeside(".cpg")));
    JsonNode metadata =
        shp.textBeside("-Deere-Metadata.json")
            .map(json -> Json.read(json.getBytes(UTF_8), JsonNode.class))
            .orElse(MissingNode.getInstance());
    List<String> names;
    try (InputStream in = dbf.open();
        DbaseTable table = DbaseTable.open(in, encoding)) {
      Row.requireFewRows(table.records());
      names = table.names().stream().map(name -> withUnit(name, metadata)).toList();
    }
    return new Source("shapefile", names, action -> rows(shp, dbf, encoding, action))
        .withShapes(shp.textBeside(".prj").orElse(null))
        .withCrop(metadata.path("CropName").asText(shp.stem()));
  }

  private static @Nullable String codePage(Optional<String> cpg) {
    return cpg.map(
            name ->
                name.replaceFirst("(?i)^(ANSI )?(125\\d)$", "windows-$2")
                    .replaceFirst("^8859-?(\\d+)$", "ISO-8859-$1"))
        .filter(name -> name.matches("\\w[\\w-]*") && Charset.isSupported(name))
        .orElse(null);
  }

  private static String withUnit(String column, JsonNode metadata) {
    boolean listed =
        metadata.path("DataAttributes").findValuesAsText("Name").stream()
            .anyMatch(column::equalsIgnoreCase);
    for (JsonNode attribute : metadata.path("DataAttributes")) {
      String unit = attribute.path("Unit").asText("");
      String name = attribute.path("Name").asText();
      if ((listed ? name.equalsIgnoreCase(column) : isShortFor(name, column)) && !unit.isEmpty()) {
        return column + " (" + unit + ")";
      }
    }
    return column;
  }

  /**
   * GDAL cuts a name to ten letters when it saves a shapefile, and R drops letters down to seven.
   */
  private static boolean isShortFor(String name, String column) {
    return (column.length() == 10 && name.regionMatches(true, 0, column, 0, 10))
        || (column.matches("[A-Za-z]{7}")
            && name.length() <= LONGEST_NAME
            && name.matches(String.join(".*", column.split("", 7)) + ".*"));
  }

  private static void rows(Upload shp, Upload dbf, Charset encoding, Predicate<Row> action)
      throws IOException {
    try (InputStream shapes = shp.open();
        InputStream in = dbf.open();
        DbaseTable table = DbaseTable.open(in, encoding)) {
      Binary.next(shapes, HEADER_BYTES);
      for (int number = 1; number <= table.records(); number++) {
        int length = 2 * Binary.next(shapes, 8).order(ByteOrder.BIG_ENDIAN).getInt(4);
        Geometry shape = shape(Binary.next(shapes, Math.min(length, Vertices.MOST_BYTES)), length);
        Optional<List<String>> cells = table.next();
        if (cells.isPresent() && !action.test(new Row(number, 0, cells.get(), shape))) {
          return;
        }
      }
      if (shapes.readNBytes(12).length == 12) {
        throw InputException.of("format.short-dbf");
      }
    }
  }

  /** Types with heights and measures differ only in what follows the plane coordinates. */
  private static @Nullable Geometry shape(ByteBuffer record, int length) {
    if (length > record.remaining()) {
      throw Vertices.tooMany();
    }
    int type = record.getInt();
    if (type == 0) {
      return null;
    }
    if (type == 1 || type == 11 || type == 21) {
      return FeatureRows.GEOMETRY.createPoint(
          new Coordinate(record.getDouble(), record.getDouble()));
    }
    if (!Set.of(3, 5, 8, 13, 15, 18, 23, 25, 28).contains(type)) {
      throw InputException.of("format.shape-type", "type", type);
    }
    record.position(record.position() + BOX_BYTES);
    int parts = type % 10 == 8 ? 0 : record.getInt();
    int count = record.getInt();
    if (parts < 0 || count < 0 || 4L * parts + 16L * count > record.remaining()) {
      throw new BufferUnderflowException();
    }
    Vertices.requireFew(
        Math.max(count, (long) Vertices.OF_A_PART * (type % 10 == 8 ? count : parts)));
    int[] starts =
        IntStream.rangeClosed(0, parts)
            .map(part -> part < parts ? record.getInt() : count)
            .toArray();
    List<Coordinate> vertices =
        Stream.generate(() -> new Coordinate(record.getDouble(), record.getDouble()))
            .limit(count)
            .toList();
    if (type % 10 == 8) {
      return FeatureRows.GEOMETRY.createMultiPointFromCoords(vertices.toArray(Coordinate[]::new));
    }
    List<Coordinate[]> paths =
        IntStream.range(0, parts)
            .mapToObj(
                part -> vertices.subList(starts[part], starts[part + 1]).toArray(Coordinate[]::new))
            .toList();
    return FeatureRows.GEOMETRY.buildGeometry(
        type % 10 == 3
            ? paths.stream().map(FeatureRows.GEOMETRY::createLineString).toList()
            : polygons(paths.stream().map(FeatureRows::ring).toList()));
  }

  /** Outer rings run clockwise. One that does not, but lies in no other, is taken as outer too. */
  private static List<Polygon> polygons(List<LinearRing> rings) {
    if (rings.size() > MOST_RINGS) {
      throw InputException.of("format.too-many-rings", "most", MOST_RINGS);
    }
    Map<Boolean, List<LinearRing>> byTurn =
        rings.stream()
            .collect(Collectors.partitioningBy(ring -> Orientation.isCCW(ring.getCoordinates())));
    return FeatureRows.polygons(
        byTurn.getOrDefault(false, List.of()), byTurn.getOrDefault(true, List.of()));
  }
}
