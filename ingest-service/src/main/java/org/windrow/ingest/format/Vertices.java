package org.windrow.ingest.format;

import org.locationtech.jts.geom.Geometry;
import org.windrow.model.input.InputException;

/**
 * Counts the vertices of a file's shapes against their limit. A shape's first few are free, since
 * the limits on rows bound those.
 */
public final class Vertices {
  static final int MOST = 2_000_000;

  /** As many as a shape at the limit takes in binary, with heights and measures. */
  static final int MOST_BYTES = 32 * MOST + 4096;

  /** A ring, or one part of a shape, takes the memory of at least so many. */
  static final int OF_A_PART = 4;

  private static final int OF_A_RECTANGLE = 5;

  private long counted;

  public void add(Geometry shape) {
    counted +=
        Math.max(
            0,
            Math.max(shape.getNumPoints(), OF_A_PART * shape.getNumGeometries()) - OF_A_RECTANGLE);
    requireFew(counted);
  }

  /** For a reader to call before it builds one shape. */
  static void requireFew(long vertices) {
    if (vertices > MOST) {
      throw tooMany();
    }
  }

  static InputException tooMany() {
    return InputException.of("format.too-many-vertices", "most", MOST);
  }
}
