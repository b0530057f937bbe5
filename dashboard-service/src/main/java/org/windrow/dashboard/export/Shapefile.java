package org.windrow.dashboard.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.LinearComponentExtracter;
import org.windrow.model.data.Table;

/** Points or polygons on WGS 84, one for each row of the attributes, as an Esri shapefile. */
record Shapefile(Type type, IntFunction<Geometry> shapes, Table attributes) {
  private static final int HEADER_BYTES = 100;
  private static final String WGS84 =
      "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],"
          + "PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]";

  enum Type {
    POINT(1),
    POLYGON(5);

    private final int code;

    Type(int code) {
      this.code = code;
    }
  }

  /** The path has no extension. */
  Export.Writing zipped(String path) {
    return zip -> {
      Envelope box = new Envelope();
      int[] sizes = new int[attributes.rows()];
      for (int row = 0; row < sizes.length; row++) {
        Geometry shape = shapes.apply(row);
        box.expandToInclude(shape.getEnvelopeInternal());
        sizes[row] = record(shape).length;
      }
      Zip.write(
          List.of(
              Map.entry(path + ".shp", out -> writeShapes(box, sizes, out)),
              Map.entry(path + ".shx", out -> writeIndex(box, sizes, out)),
              Map.entry(path + ".dbf", out -> Dbase.write(attributes, out)),
              Map.entry(path + ".prj", out -> out.write(WGS84.getBytes(UTF_8))),
              Map.entry(path + ".cpg", out -> out.write("UTF-8".getBytes(UTF_8)))),
          zip);
    };
  }

  private void writeShapes(Envelope box, int[] sizes, OutputStream out) throws IOException {
    out.write(header(box, Arrays.stream(sizes).map(size -> size + 8).sum()));
    for (int row = 0; row < sizes.length; row++) {
      out.write(ByteBuffer.allocate(8).putInt(row + 1).putInt(sizes[row] / 2).array());
      out.write(record(shapes.apply(row)));
    }
  }

  private void writeIndex(Envelope box, int[] sizes, OutputStream out) throws IOException {
    out.write(header(box, 8 * sizes.length));
    int offset = HEADER_BYTES;
    for (int size : sizes) {
      out.write(ByteBuffer.allocate(8).putInt(offset / 2).putInt(size / 2).array());
      offset += size + 8;
    }
  }

  /** Lengths are counted in 16-bit words and are big-endian. All else is little-endian. */
  private byte[] header(Envelope box, int bodyBytes) {
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).putInt(9994);
    header.position(24).putInt((HEADER_BYTES + bodyBytes) / 2);
    return put(header.order(ByteOrder.LITTLE_ENDIAN).putInt(1000).putInt(type.code), box).array();
  }

  private byte[] record(Geometry shape) {
    if (type == Type.POINT) {
      return ByteBuffer.allocate(20)
          .order(ByteOrder.LITTLE_ENDIAN)
          .putInt(type.code)
          .putDouble(shape.getCoordinate().x)
          .putDouble(shape.getCoordinate().y)
          .array();
    }
    // JTS's normal form is the shapefile's: shells clockwise and holes against.
    Geometry wound = shape.norm();
    List<?> rings = LinearComponentExtracter.getLines(wound);
    ByteBuffer bytes =
        ByteBuffer.allocate(44 + 4 * rings.size() + 16 * wound.getNumPoints())
            .order(ByteOrder.LITTLE_ENDIAN);
    put(bytes.putInt(type.code), wound.getEnvelopeInternal())
        .putInt(rings.size())
        .putInt(wound.getNumPoints());
    int start = 0;
    for (Object ring : rings) {
      bytes.putInt(start);
      start += ((Geometry) ring).getNumPoints();
    }
    for (Coordinate vertex : wound.getCoordinates()) {
      bytes.putDouble(vertex.x).putDouble(vertex.y);
    }
    return bytes.array();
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
