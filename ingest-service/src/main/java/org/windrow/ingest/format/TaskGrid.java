package org.windrow.ingest.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.Location;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;
import org.windrow.model.input.InputException;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.LazyList;
import org.windrow.spatial.geometry.Antimeridian;

/**
 * A task's grid, whose cells run east and then north from its south-west corner. In type 1 each is
 * a byte with a zone's code, and in type 2 it has four bytes for each product's rate.
 */
record TaskGrid(Xml element) {
  private static final int MOST_CELLS = 25_000_000;
  private static final int MOST_RECTANGLES = 400_000;

  /** More rectangles than this are a map of many rates and no plots, and stay apart. */
  private static final int MOST_DISSOLVED = 20_000;

  /** Like cells from one column up to another. */
  private record Run(int west, int east, List<Integer> cell) {}

  boolean holdsRates() {
    return element.attribute("I").equals("2");
  }

  boolean isDescribedBy(String zone) {
    return element.attribute("J").isEmpty() || element.attribute("J").equals(zone);
  }

  String file() {
    return element.attribute("G") + ".bin";
  }

  private double number(String attribute) {
    return Double.parseDouble(element.attribute(attribute));
  }

  /**
   * The ground of each kind of cell. Those that are {@code blank} are left out around the field.
   */
  Map<List<Integer>, List<? extends Geometry>> patches(
      Upload file, int products, Predicate<List<Integer>> blank, Optional<Geometry> field)
      throws IOException {
    double columns = number("E");
    double rows = number("F");
    int cellBytes = holdsRates() ? Integer.BYTES * products : 1;
    if (columns * rows * Math.max(1, cellBytes / Integer.BYTES) > MOST_CELLS) {
      throw InputException.of("format.too-many-parts", "most", MOST_CELLS, "part", "cells");
    }
    if (!(columns >= 1 && rows >= 1 && number("C") > 0 && number("D") > 0)
        || Files.size(file.file()) != columns * rows * cellBytes) {
      throw InputException.of("format.grid-size", "name", file.name());
    }
    AffineTransformation toLonLat =
        new AffineTransformation(number("D"), 0, number("B"), 0, number("C"), number("A"));
    AffineTransformation toCells =
        AffineTransformation.translationInstance(-number("B"), -number("A"))
            .scale(1 / number("D"), 1 / number("C"));
    Optional<IndexedPointInAreaLocator> inside =
        field.map(
            outline ->
                new IndexedPointInAreaLocator(
                    toCells.transform(Antimeridian.near(outline, number("B")))));
    Map<List<Integer>, List<Envelope>> rectangles = new LinkedHashMap<>();
    Map<Run, Envelope> below = new HashMap<>();
    int count = 0;
    try (InputStream in = file.open()) {
      for (int row = 0; row < rows; row++) {
        Cancellation.check();
        Map<Run, Envelope> current = new HashMap<>();
        double y = row + 0.5;
        for (Run run : runs(in.readNBytes(((int) columns) * cellBytes), cellBytes)) {
          for (Run part :
              inside.isPresent() && blank.test(run.cell())
                  ? insideOf(
                      run,
                      x -> inside.get().locate(new Coordinate(x + 0.5, y)) != Location.EXTERIOR)
                  : List.of(run)) {
            Envelope rectangle = below.get(part);
            if (rectangle == null) {
              requireFew(++count);
              rectangle = new Envelope(part.west(), part.east(), row, row);
              rectangles.computeIfAbsent(part.cell(), cell -> new ArrayList<>()).add(rectangle);
            }
            rectangle.expandToInclude(part.west(), row + 1.0);
            current.put(part, rectangle);
          }
        }
        below = current;
      }
    }
    boolean few = count <= MOST_DISSOLVED;
    Map<List<Integer>, List<? extends Geometry>> patches = new LinkedHashMap<>();
    rectangles.forEach(
        (cell, boxes) -> {
          List<Geometry> apart =
              new LazyList<>(boxes.size(), k -> FeatureRows.GEOMETRY.toGeometry(boxes.get(k)));
          List<Geometry> shapes = few ? dissolved(apart) : apart;
          patches.put(cell, new LazyList<>(shapes.size(), k -> toLonLat.transform(shapes.get(k))));
        });
    return patches;
  }

  private static void requireFew(int rectangles) {
    if (rectangles > MOST_RECTANGLES) {
      throw InputException.of("format.too-many-parts", "most", MOST_RECTANGLES, "part", "patches");
    }
  }

  private List<Run> runs(byte[] bytes, int cellBytes) {
    List<Run> runs = new ArrayList<>();
    ByteBuffer line = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (int start = 0, end = cellBytes; start < bytes.length; end += cellBytes) {
      if (end == bytes.length
          || !Arrays.equals(bytes, start, start + cellBytes, bytes, end, end + cellBytes)) {
        int first = start;
        List<Integer> cell =
            holdsRates()
                ? IntStream.range(0, cellBytes / Integer.BYTES)
                    .mapToObj(k -> line.getInt(first + Integer.BYTES * k))
                    .toList()
                : List.of(Byte.toUnsignedInt(bytes[first]));
        runs.add(new Run(start / cellBytes, end / cellBytes, cell));
        requireFew(runs.size());
        start = end;
      }
    }
    return runs;
  }

  private static List<Run> insideOf(Run run, IntPredicate inside) {
    List<Run> parts = new ArrayList<>();
    int west = run.west();
    for (int x = west; x <= run.east(); x++) {
      if (x == run.east() || !inside.test(x)) {
        if (x > west) {
          parts.add(new Run(west, x, run.cell()));
        }
        west = x + 1;
      }
    }
    return parts;
  }

  private static List<Geometry> dissolved(List<Geometry> rectangles) {
    Geometry all = OverlayNGRobust.union(rectangles);
    return IntStream.range(0, all.getNumGeometries()).mapToObj(all::getGeometryN).toList();
  }
}
