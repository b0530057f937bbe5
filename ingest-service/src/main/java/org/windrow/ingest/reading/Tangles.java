package org.windrow.ingest.reading;

import org.locationtech.jts.algorithm.LineIntersector;
import org.locationtech.jts.algorithm.RobustLineIntersector;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.locationtech.jts.noding.MCIndexNoder;
import org.locationtech.jts.noding.SegmentIntersector;
import org.locationtech.jts.noding.SegmentString;
import org.locationtech.jts.noding.SegmentStringUtil;
import org.windrow.model.input.InputException;

/**
 * Mending and joining outlines takes time and memory for each place where two edges cross or come
 * near, so a scribble is refused before that starts.
 */
final class Tangles implements SegmentIntersector {
  private static final int MOST_CROSSINGS = 100_000;
  private static final long MOST_NEAR_EDGES = 30_000_000;

  /** With fewer vertices, an outline cannot cross itself often. */
  private static final int FEW_VERTICES = 50;

  private final LineIntersector intersector = new RobustLineIntersector();
  private long crossings;
  private long nearEdges;

  /**
   * Outlines drawn by hand often cross themselves. The crossings of all that are mended count
   * together.
   */
  Geometry mended(Geometry shape) {
    if (shape.getDimension() == 2 && shape.getNumPoints() > FEW_VERTICES) {
      requireFew(shape);
    }
    return GeometryFixer.fix(shape);
  }

  void requireFew(Geometry shapes) {
    new MCIndexNoder(this).computeNodes(SegmentStringUtil.extractBasicSegmentStrings(shapes));
  }

  @Override
  public void processIntersections(
      SegmentString one, int edge, SegmentString other, int otherEdge) {
    intersector.computeIntersection(
        one.getCoordinate(edge),
        one.getCoordinate(edge + 1),
        other.getCoordinate(otherEdge),
        other.getCoordinate(otherEdge + 1));
    crossings += intersector.isInteriorIntersection() ? 1 : 0;
    if (crossings > MOST_CROSSINGS || ++nearEdges > MOST_NEAR_EDGES) {
      throw InputException.of("format.tangled", "most", MOST_CROSSINGS);
    }
  }

  @Override
  public boolean isDone() {
    return false;
  }
}
