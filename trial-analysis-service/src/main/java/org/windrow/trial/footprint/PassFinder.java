package org.windrow.trial.footprint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Points;

/**
 * Cuts readings into passes and stations by following them over the ground. It needs no times, and
 * no order of rows, which real files often lose. Rows only tell which way a pass was driven.
 */
public final class PassFinder {
  private static final double SHORTEST_STATION_METRES = 4;
  private static final double LONGEST_STATION_METRES = 10;

  /** Past so many, stations grow longer. */
  private static final int USUAL_STATIONS = 15_000;

  private static final double LANE_IN_SWATHS = 0.4;
  private static final double LONGEST_GAP_METRES = 60;
  private static final double HEADING_METRES = 20;
  private static final double SAME_AXIS_COSINE = 0.7;
  private static final double SHARE_IN_ONE_DIRECTION = 0.7;

  private record Stop(double x, double y, int[] readings) {}

  private final Swaths swaths;
  private final Points points;
  private final double length;
  private final double lane;
  private final boolean[] taken;

  private PassFinder(Swaths swaths) {
    this.swaths = swaths;
    points = swaths.centres().points();
    taken = new boolean[points.size()];
    double spacing = Math.max(0.01, swaths.centres().spacing());
    lane = LANE_IN_SWATHS * Math.max(spacing / 4, Math.min(spacing, Stats.median(swaths.widths())));
    KdTree.Nearest nearest = swaths.centres().tree().nearest(2);
    double step =
        Stats.median(
            Arrays.stream(Stats.sample(points.size(), 300))
                .mapToDouble(i -> nearest.distance(nearest.find(points.x()[i], points.y()[i]) - 1))
                .toArray());
    double driven = points.thinned(spacing).length * spacing;
    length =
        Math.max(
            Math.max(step, Math.min(SHORTEST_STATION_METRES, 2 * spacing)),
            Math.min(LONGEST_STATION_METRES, driven / USUAL_STATIONS));
  }

  public static Stations find(Swaths swaths) {
    return new PassFinder(swaths).find();
  }

  private Stations find() {
    List<Stop> stops = new ArrayList<>();
    IntStream.Builder starts = IntStream.builder();
    List<Boolean> directed = new ArrayList<>();
    for (int seed = 0; seed < taken.length; seed++) {
      if (!taken[seed]) {
        Cancellation.check();
        List<Stop> pass = through(seed);
        double forward = shareForward(pass);
        if (forward < 0.5) {
          Collections.reverse(pass);
        }
        starts.add(stops.size());
        directed.add(Math.max(forward, 1 - forward) >= SHARE_IN_ONE_DIRECTION);
        stops.addAll(pass);
      }
    }
    int[] of = new int[taken.length];
    double[] widths = new double[stops.size()];
    for (int station = 0; station < widths.length; station++) {
      int[] readings = stops.get(station).readings();
      for (int reading : readings) {
        of[reading] = station;
      }
      widths[station] = readings.length > 0 ? swaths.widths()[readings[0]] : widths[station - 1];
    }
    boolean[] known = new boolean[directed.size()];
    IntStream.range(0, known.length).forEach(pass -> known[pass] = directed.get(pass));
    return new Stations(
        new Points(
            stops.stream().mapToDouble(Stop::x).toArray(),
            stops.stream().mapToDouble(Stop::y).toArray()),
        starts.add(stops.size()).build().toArray(),
        known,
        widths,
        of,
        length);
  }

  private List<Stop> through(int seed) {
    double axis = swaths.axes()[seed];
    List<Stop> pass =
        new ArrayList<>(List.of(take(points.x()[seed], points.y()[seed], axis, length / 2)));
    extend(pass, axis);
    Collections.reverse(pass);
    extend(pass, axis + Math.PI);
    return pass;
  }

  private void extend(List<Stop> pass, double firstHeading) {
    int baseline = (int) Math.ceil(HEADING_METRES / length);
    int end = pass.size();
    double heading = firstHeading;
    // A heading from a few stations would stray into the next pass over a long gap.
    while (pass.size() - end <= Math.min(LONGEST_GAP_METRES / length, 2.0 * end)) {
      Stop last = pass.get(pass.size() - 1);
      if (pass.size() == end && 2 * (end - 1) >= baseline) {
        Stop behind = pass.get(Math.max(0, end - 1 - baseline));
        heading = Math.atan2(last.y() - behind.y(), last.x() - behind.x());
      }
      // It reaches back, for what a bend leaves between two stations.
      Stop next =
          take(
              last.x() + length * Math.cos(heading),
              last.y() + length * Math.sin(heading),
              heading,
              length);
      pass.add(next);
      end = next.readings().length > 0 ? pass.size() : end;
    }
    pass.subList(end, pass.size()).clear();
  }

  /** Takes the free readings of the lane around a place, and moves sideways onto them. */
  private Stop take(double x, double y, double heading, double behind) {
    double cosine = Math.cos(heading);
    double sine = Math.sin(heading);
    IntStream.Builder found = IntStream.builder();
    double[] aside = {0};
    swaths
        .centres()
        .tree()
        .within(
            x,
            y,
            Math.hypot(behind, lane),
            (i, squaredDistance) -> {
              double along = (points.x()[i] - x) * cosine + (points.y()[i] - y) * sine;
              double across = (points.y()[i] - y) * cosine - (points.x()[i] - x) * sine;
              if (!taken[i]
                  && along >= -behind
                  && along <= length / 2
                  && Math.abs(across) <= lane
                  && Math.abs(Math.cos(swaths.axes()[i] - heading)) >= SAME_AXIS_COSINE) {
                taken[i] = true;
                found.add(i);
                aside[0] += across;
              }
            });
    int[] readings = found.build().toArray();
    double offset = aside[0] / Math.max(1, readings.length);
    return new Stop(x - offset * sine, y + offset * cosine, readings);
  }

  /** Of the steps from one row to the next, the share that go towards the pass's end. */
  private static double shareForward(List<Stop> pass) {
    long[] byRow =
        IntStream.range(0, pass.size())
            .boxed()
            .flatMapToLong(
                stop ->
                    Arrays.stream(pass.get(stop).readings())
                        .mapToLong(row -> ((long) row << 32) + stop))
            .sorted()
            .toArray();
    return IntStream.range(1, byRow.length)
        .map(k -> (int) byRow[k] - (int) byRow[k - 1])
        .filter(step -> step != 0)
        .map(step -> step > 0 ? 1 : 0)
        .average()
        .orElse(0.5);
  }
}
