package org.windrow.trial.decision;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;

/** Joins the pieces that a field's outline cuts from a map's patches to their neighbours. */
final class SliverMerger {
  private static final double TOUCHING_METRES = 0.05;

  private record Piece(int label, Geometry ground) {}

  private SliverMerger() {}

  /**
   * Takes and returns each label's ground. A small piece goes to the one with which it shares the
   * longest edge, and stays if it touches none.
   */
  static List<Geometry> joined(List<Geometry> grounds, double leastHectares) {
    List<Piece> pieces = new ArrayList<>();
    for (int label = 0; label < grounds.size(); label++) {
      for (int k = 0; k < grounds.get(label).getNumGeometries(); k++) {
        pieces.add(new Piece(label, grounds.get(label).getGeometryN(k)));
      }
    }
    List<Piece> settled = new ArrayList<>();
    while (!pieces.isEmpty()) {
      Cancellation.check();
      Piece smallest =
          Collections.min(pieces, Comparator.comparingDouble(piece -> piece.ground().getArea()));
      if (smallest.ground().getArea() >= leastHectares * 10_000) {
        break;
      }
      pieces.remove(smallest);
      Geometry around = smallest.ground().buffer(TOUCHING_METRES);
      double[] shared =
          pieces.stream()
              .mapToDouble(
                  piece ->
                      around.getEnvelopeInternal().intersects(piece.ground().getEnvelopeInternal())
                          ? -piece.ground().intersection(around).getArea()
                          : 0)
              .toArray();
      if (!(Stats.min(shared) < 0)) {
        settled.add(smallest);
      } else {
        int neighbour = Stats.order(shared)[0];
        pieces.set(
            neighbour,
            new Piece(
                pieces.get(neighbour).label(),
                OverlayNGRobust.union(List.of(pieces.get(neighbour).ground(), smallest.ground()))));
      }
    }
    settled.addAll(pieces);
    return IntStream.range(0, grounds.size())
        .mapToObj(
            label -> {
              List<Geometry> own =
                  settled.stream()
                      .filter(piece -> piece.label() == label)
                      .map(Piece::ground)
                      .toList();
              return own.isEmpty()
                  ? grounds.get(label).getFactory().createMultiPolygon()
                  : OverlayNGRobust.union(own);
            })
        .toList();
  }
}
