package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.windrow.model.data.Table;
import org.windrow.spatial.geometry.Points;

/** Points or polygons on WGS 84, one for each row of the attributes, as an Esri shapefile. */
record ShapefileWriter(int type, Envelope box, Records records, Table attributes) {
  private static final int POINT = 1;
  private static final int POLYGON = 5;
  private static final int POINT_BYTES = 20;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int HEADER_BYTES = 100;
  private static final String WGS84 =
      "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],"
          + "PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]";

  /** The shapes' records, without their headers and types. */
  interface Records {
    /** With its type. */
    int bytes(int row);

    void put(int row, ByteBuffer bytes);
  }

  static ShapefileWriter ofPoints(Points lonLat, Table attributes) {
    return new ShapefileWriter(
        POINT,
        lonLat.envelope(),
        new Records() {
          @Override
          public int bytes(int row) {
            return POINT_BYTES;
          }

          @Override
          public void put(int row, ByteBuffer bytes) {
            bytes.putDouble(lonLat.x()[row]).putDouble(lonLat.y()[row]);
          }
        },
        attributes);
  }

  static ShapefileWriter ofPolygons(List<Geometry> polygons, Table attributes) {
    Envelope box = new Envelope();
    polygons.forEach(polygon -> box.expandToInclude(polygon.getEnvelopeInternal()));
    return new ShapefileWriter(
        POLYGON,
        box,
        new Records() {
          @Override
          public int bytes(int row) {
            return 44
                + 4 * LinearComponentExtracter.getLines(polygons.get(row)).size()
                + 16 * polygons.get(row).getNumPoints();
          }

          @Override
          public void put(int row, ByteBuffer bytes) {
            putPolygon(polygons.get(row), bytes);
          }
        },
        attributes);
  }

  /** The path has no extension. */
  Export.Writing zipped(String path) {
    return zip -> {
      int[] sizes = new int[attributes.rows()];
      Arrays.setAll(sizes, records::bytes);
      Zip.write(
          List.of(
              Map.entry(path + ".shp", out -> writeShapes(sizes, out)),
              Map.entry(path + ".shx", out -> writeIndex(sizes, out)),
              Map.entry(path + ".dbf", out -> Dbase.write(attributes, out)),
              Map.entry(path + ".prj", out -> out.write(WGS84.getBytes(UTF_8))),
              Map.entry(path + ".cpg", out -> out.write("UTF-8".getBytes(UTF_8)))),
          zip);
    };
  }

  private void writeShapes(int[] sizes, OutputStream out) throws IOException {
    out.write(header(Arrays.stream(sizes).sum() + 8 * sizes.length));
    ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES + 8 + Arrays.stream(sizes).max().orElse(0));
    for (int row = 0; row < sizes.length; row++) {
      bytes.order(ByteOrder.BIG_ENDIAN).putInt(row + 1).putInt(sizes[row] / 2);
      records.put(row, bytes.order(ByteOrder.LITTLE_ENDIAN).putInt(type));
      if (bytes.position() >= BUFFER_BYTES || row == sizes.length - 1) {
        out.write(bytes.array(), 0, bytes.position());
        bytes.clear();
      }
    }
  }

  private void writeIndex(int[] sizes, OutputStream out) throws IOException {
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
