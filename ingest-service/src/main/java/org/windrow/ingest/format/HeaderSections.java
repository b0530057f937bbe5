package org.windrow.ingest.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.math.Vector2D;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.spatial.geometry.Crs;
import org.windrow.text.Decimals;

/**
 * Records in degrees that come as a shape for each section of the header, with nothing to name the
 * section. Those of one tick follow each other across the header, and share a time.
 */
final class HeaderSections {
  private static final int ROWS_TO_SETTLE = 2000;
  private static final int MOST_SECTIONS = 256;
  private static final double ACROSS_COSINE = 0.5;

  private record Section(Row row, Coordinate centre, Coordinate[] corners) {}

  private final Source records;
  private final int timeColumn;

  private HeaderSections(Source records, int timeColumn) {
    this.records = records;
    this.timeColumn = timeColumn;
  }

  /** Empty if rows that share a time lie along the way instead, as with a coarse clock. */
  static Optional<HeaderSections> of(Source records, int timeColumn) {
    if (!records.crs().equals(Optional.of(Crs.WGS84.name()))) {
      return Optional.empty();
    }
    HeaderSections sections = new HeaderSections(records, timeColumn);
    List<List<Section>> ticks = new ArrayList<>();
    sections.ticks(tick -> ticks.add(tick) && tick.get(0).row().number() < ROWS_TO_SETTLE);
    int votes = 0;
    for (int k = 1; k < ticks.size(); k++) {
      List<Section> tick = ticks.get(k);
      if (tick.size() > 1 && tick.size() == ticks.get(k - 1).size()) {
        Vector2D across = between(tick.get(0), tick.get(1));
        Vector2D ahead = between(ticks.get(k - 1).get(0), tick.get(0));
        votes +=
            Math.abs(across.dot(ahead)) < ACROSS_COSINE * across.length() * ahead.length() ? 1 : -1;
      }
    }
    return votes > 0 ? Optional.of(sections) : Optional.empty();
  }

  private static Vector2D between(Section from, Section to) {
    return Degree.at(from.centre().y).between(from.centre(), to.centre());
  }

  private static Section section(Row row) {
    Geometry shape = row.shape();
    return shape == null || shape.isEmpty()
        ? new Section(row, new Coordinate(Double.NaN, Double.NaN), new Coordinate[0])
        : new Section(
            row,
            Antimeridian.joined(shape).getEnvelopeInternal().centre(),
            shape.getNumPoints() == 5 ? shape.getCoordinates() : new Coordinate[0]);
  }

  /** A tick ends with its time, or where the rows go back to the first section. */
  private void ticks(Predicate<List<Section>> action) {
    List<Section> tick = new ArrayList<>();
    boolean[] wanted = {true};
    records.rowsAsWritten(
        row -> {
          Section next = section(row);
          if (!tick.isEmpty()
              && (tick.size() == MOST_SECTIONS
                  || !row.cell(timeColumn).equals(tick.get(0).row().cell(timeColumn))
                  || (tick.size() > 1
                      && between(tick.get(0), tick.get(1))
                              .dot(between(tick.get(tick.size() - 1), next))
                          < 0))) {
            wanted[0] = action.test(List.copyOf(tick));
            tick.clear();
          }
          return tick.add(next) && wanted[0];
        });
    if (wanted[0] && !tick.isEmpty()) {
      wanted[0] = action.test(tick);
    }
  }

  /**
   * Adds three cells to each row: its section's number, its width in metres, and its share of the
   * tick's.
   */
  void rows(Predicate<Row> action) {
    Map<Integer, Section> before = new HashMap<>();
    double[] usualWidth = {Double.NaN};
    ticks(
        tick -> {
          int[] numbers = numbers(tick, before);
          double[] widths = Stats.tabulate(tick.size(), k -> width(tick, k, usualWidth[0]));
          double whole = Arrays.stream(widths).sum();
          usualWidth[0] = tick.size() > 1 ? widths[0] : usualWidth[0];
          before.clear();
          for (int k = 0; k < tick.size(); k++) {
            before.put(numbers[k], tick.get(k));
            Row row = tick.get(k).row();
            List<String> cells = new ArrayList<>(row.cells());
            DoubleStream.of(numbers[k], Math.rint(100 * widths[k]) / 100, widths[k] / whole)
                .mapToObj(Decimals::exact)
                .forEach(cells::add);
            if (!action.test(new Row(row.number(), 0, cells, row.shape()))) {
              return false;
            }
          }
          return true;
        });
  }

  /**
   * A section that is off has no row, so each goes by the polygon that it continues, if there is
   * one.
   */
  private static int[] numbers(List<Section> tick, Map<Integer, Section> before) {
    Map<Coordinate, List<Integer>> corners = new HashMap<>();
    before.forEach(
        (number, section) ->
            Arrays.stream(section.corners())
                .skip(1)
                .forEach(
                    corner ->
                        corners.computeIfAbsent(corner, key -> new ArrayList<>()).add(number)));
    BitSet taken = new BitSet();
    int[] numbers = new int[tick.size()];
    for (int k = 0; k < numbers.length; k++) {
      List<Integer> met =
          Arrays.stream(tick.get(k).corners())
              .skip(1)
              .flatMap(corner -> corners.getOrDefault(corner, List.of()).stream())
              .toList();
      numbers[k] =
          met.stream()
              .filter(number -> !taken.get(number) && Collections.frequency(met, number) > 1)
              .findFirst()
              .orElse(0);
      taken.set(numbers[k]);
    }
    for (int k = 0; k < numbers.length; k++) {
      numbers[k] = numbers[k] > 0 ? numbers[k] : taken.nextClearBit(1);
      taken.set(numbers[k]);
    }
    return numbers;
  }

  /**
   * That of the two opposite sides which lie across the way. Alone, those nearer to the usual
   * width.
   */
  private static double width(List<Section> tick, int k, double usual) {
    Section section = tick.get(k);
    Coordinate[] corners = section.corners();
    Vector2D across = between(section, tick.get(k + 1 < tick.size() ? k + 1 : Math.max(0, k - 1)));
    if (corners.length == 0) {
      return tick.size() > 1 ? across.length() : usual;
    }
    Degree degree = Degree.at(section.centre().y);
    Vector2D first =
        degree.between(corners[0], corners[1]).average(degree.between(corners[3], corners[2]));
    Vector2D second =
        degree.between(corners[1], corners[2]).average(degree.between(corners[0], corners[3]));
    boolean isSecond =
        tick.size() > 1
            ? Math.abs(second.normalize().dot(across)) > Math.abs(first.normalize().dot(across))
            : Math.abs(second.length() - usual) < Math.abs(first.length() - usual);
    return (isSecond ? second : first).length();
  }
}
