package org.windrow.ingest.format;

import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.WKBReader;
import org.windrow.model.input.InputException;

/**
 * A shape in well-known binary. It is measured first, since JTS builds whatever the bytes claim.
 */
final class Wkb {
  private static final int POINT = 1;
  private static final int LINE = 2;
  private static final int POLYGON = 3;
  private static final int FIRST_CURVE = 8;
  private static final int LAST_CURVE = 12;

  /** PostGIS marks heights, measures and a CRS in the type's highest bits, and ISO by thousands. */
  private static final int HEIGHTS_AND_MEASURES = 0xC0000000;

  private static final int WITH_CRS = 0x20000000;

  private Wkb() {}

  static Geometry read(byte[] wkb) throws IOException {
    measure(ByteBuffer.wrap(wkb));
    try {
      return new WKBReader(FeatureRows.GEOMETRY).read(wkb);
    } catch (ParseException e) {
      throw new IOException(e);
    }
  }

  private static void measure(ByteBuffer bytes) {
    long vertices = 0;
    for (long shapes = 1; shapes > 0; shapes--) {
      int code =
          bytes.order(bytes.get() == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN).getInt();
      int type = (code & 0xFFFF) % 1000;
      if (type >= FIRST_CURVE && type <= LAST_CURVE) {
        throw InputException.of("format.curves");
      }
      int axes =
          2 + Integer.bitCount((code & HEIGHTS_AND_MEASURES) >>> 30 | (code & 0xFFFF) / 1000);
      skip(bytes, (code & WITH_CRS) == 0 ? 0 : Integer.BYTES);
      if (type > POLYGON) {
        shapes += Integer.toUnsignedLong(bytes.getInt());
      }
      long paths = type == POLYGON ? Integer.toUnsignedLong(bytes.getInt()) : type <= LINE ? 1 : 0;
      vertices += paths == 0 ? Vertices.OF_A_PART : 0;
      for (; paths > 0 && vertices <= Vertices.MOST; paths--) {
        long count = type == POINT ? 1 : Integer.toUnsignedLong(bytes.getInt());
        skip(bytes, count * axes * Double.BYTES);
        vertices += Math.max(count, Vertices.OF_A_PART);
      }
      Vertices.requireFew(vertices);
    }
  }

  private static void skip(ByteBuffer bytes, long count) {
    if (count > bytes.remaining()) {
      throw new BufferUnderflowException();
    }
    bytes.position(bytes.position() + (int) count);
  }
}
