package org.windrow.ingest.reading;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.SimplePointInAreaLocator;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.index.strtree.STRtree;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Shapes;

/**
 * Settles a design's polygons that overlap, as strips on a background rate do: the smaller one
 * counts.
 */
final class DesignOverlaps {
  private static final int SAMPLED_SHAPES = 5000;

  /** Of two polygons whose areas differ by less, neither is the other's background. */
  private static final double ALIKE = 1.25;

  /** An as-applied map has a few such, where passes meet. */
  private static final double MOST_CONTESTED = 0.25;

  private DesignOverlaps() {}

  private static boolean areAlike(Geometry one, Geometry other) {
    return Math.abs(Math.log(one.getArea() / other.getArea())) < Math.log(ALIKE);
  }

  /** Puts the smaller ones last, where they win. */
  static Shapes settled(Shapes design, List<Fact> warnings) {
    List<Geometry> shapes = design.geometries();
    IdentityHashMap<Geometry, String> labels = new IdentityHashMap<>();
    IntStream.range(0, shapes.size())
        .forEach(k -> labels.put(shapes.get(k), design.labels().get(k)));
    STRtree index = FieldOutlines.index(shapes);
    int[] sample = Stats.sample(shapes.size(), SAMPLED_SHAPES);
    int overlapping = 0;
    int doubled = 0;
    int contested = 0;
    for (int k : sample) {
      Cancellation.check();
      Geometry shape = shapes.get(k);
      Point inside = shape.getInteriorPoint();
      List<Geometry> others =
          FieldOutlines.near(index, inside)
              .filter(
                  other ->
                      other.getDimension() == 2
                          && !design.labels().get(k).equals(labels.get(other))
                          && SimplePointInAreaLocator.isContained(inside.getCoordinate(), other))
              .toList();
      overlapping += others.isEmpty() ? 0 : 1;
      contested += others.stream().anyMatch(other -> areAlike(shape, other)) ? 1 : 0;
      doubled += others.stream().anyMatch(shape::equalsExact) ? 1 : 0;
    }
    if (2 * doubled > sample.length) {
      throw InputException.of("reading.doubled-polygons");
    }
    if (contested > MOST_CONTESTED * sample.length) {
      throw InputException.of("reading.polygons-contested");
    }
    if (overlapping == 0) {
      return design;
    }
    warnings.add(Fact.of("reading.polygons-overlap"));
    int[] order = Stats.order(Stats.tabulate(shapes.size(), k -> -shapes.get(k).getArea()));
    return new Shapes(
        Arrays.stream(order).mapToObj(shapes::get).toList(),
        Arrays.stream(order).mapToObj(design.labels()::get).toList());
  }
}
