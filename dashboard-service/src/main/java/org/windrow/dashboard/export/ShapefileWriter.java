package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.windrow.model.data.Table;
import org.windrow.spatial.geometry.Points;

/**
 * Points or polygons on WGS 84, one for each row of the attributes, as an Esri shapefile.
 *
 * @param sizes the bytes of each shape's record, with its type
 * @param shapes puts a row's record, without its header and type
 */
record ShapefileWriter(
    int type, Envelope box, int[] sizes, ObjIntConsumer<ByteBuffer> shapes, Table attributes) {
  private static final int POINT = 1;
  private static final int POLYGON = 5;
  private static final int POINT_BYTES = 20;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int HEADER_BYTES = 100;
  private static final String WGS84 =
      "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],"
          + "PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]";

  static ShapefileWriter ofPoints(Points lonLat, Table attributes) {
    int[] sizes = new int[attributes.rows()];
    Arrays.fill(sizes, POINT_BYTES);
    ObjIntConsumer<ByteBuffer> shapes =
        (bytes, row) -> bytes.putDouble(lonLat.x()[row]).putDouble(lonLat.y()[row]);
    return new ShapefileWriter(POINT, lonLat.envelope(), sizes, shapes, attributes);
  }

  static ShapefileWriter ofPolygons(List<Geometry> polygons, Table attributes) {
    Envelope box = new Envelope();
    polygons.forEach(polygon -> box.expandToInclude(polygon.getEnvelopeInternal()));
    int[] sizes = polygons.stream().mapToInt(ShapefileWriter::polygonBytes).toArray();
    return new ShapefileWriter(
        POLYGON, box, sizes, (bytes, row) -> putPolygon(polygons.get(row), bytes), attributes);
  }

  private static int polygonBytes(Geometry shape) {
    return 44 + 4 * LinearComponentExtracter.getLines(shape).size() + 16 * shape.getNumPoints();
  }

  /** The path has no extension. */
  Export.Writing zipped(String path) {
    return Zip.of(files(path));
  }

  List<Map.Entry<String, Export.Writing>> files(String path) {
    return List.of(
        Map.entry(path + ".shp", this::writeShapes),
        Map.entry(path + ".shx", this::writeIndex),
        Map.entry(path + ".dbf", out -> Dbase.write(attributes, out)),
        Map.entry(path + ".prj", out -> out.write(WGS84.getBytes(UTF_8))),
        Map.entry(path + ".cpg", out -> out.write("UTF-8".getBytes(UTF_8))));
  }

  private void writeShapes(OutputStream out) throws IOException {
    out.write(header(Arrays.stream(sizes).sum() + 8 * sizes.length));
    ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES + 8 + Arrays.stream(sizes).max().orElse(0));
    for (int row = 0; row < sizes.length; row++) {
      bytes.order(ByteOrder.BIG_ENDIAN).putInt(row + 1).putInt(sizes[row] / 2);
      shapes.accept(bytes.order(ByteOrder.LITTLE_ENDIAN).putInt(type), row);
      if (bytes.position() >= BUFFER_BYTES || row == sizes.length - 1) {
        out.write(bytes.array(), 0, bytes.position());
        bytes.clear();
      }
    }
  }

  private void writeIndex(OutputStream out) throws IOException {
    out.write(header(8 * sizes.length));
    ByteBuffer bytes = ByteBuffer.allocate(8 * sizes.length);
    int offset = HEADER_BYTES;
    for (int size : sizes) {
      bytes.putInt(offset / 2).putInt(size / 2);
      offset += size + 8;
    }
    out.write(bytes.array());
  }

  /** Lengths are counted in 16-bit words and are big-endian. All else is little-endian. */
  private byte[] header(int bodyBytes) {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).putInt(9994);
    header.position(24).putInt((HEADER_BYTES + bodyBytes) / 2);
    return put(header.order(ByteOrder.LITTLE_ENDIAN).putInt(1000).putInt(type), box).array();
  }

  private static void putPolygon(Geometry shape, ByteBuffer bytes) {
    // JTS's normal form is the shapefile's: shells clockwise and holes against.
    Geometry wound = shape.norm();
    List<?> rings = LinearComponentExtracter.getLines(wound);
    put(bytes, wound.getEnvelopeInternal()).putInt(rings.size()).putInt(wound.getNumPoints());
    int start = 0;
    for (Object ring : rings) {
      bytes.putInt(start);
      start += ((Geometry) ring).getNumPoints();
    }
    for (Coordinate vertex : wound.getCoordinates()) {
      bytes.putDouble(vertex.x).putDouble(vertex.y);
    }
  }

  private static ByteBuffer put(ByteBuffer bytes, Envelope box) {
    return box.isNull()
        ? bytes
        : bytes
            .putDouble(box.getMinX())
            .putDouble(box.getMinY())
            .putDouble(box.getMaxX())
            .putDouble(box.getMaxY());
  }
}
