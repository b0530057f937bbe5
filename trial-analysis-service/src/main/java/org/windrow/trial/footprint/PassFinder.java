package org.windrow.trial.footprint;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Cancellation;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * Cuts readings into passes and stations by following them over the ground, for a harvest with no
 * times. If its rows are still in driving order, they tell which way each pass was driven.
 */
public final class PassFinder {

  private static final double LANE_IN_SWATHS = 0.4;
  private static final double LONGEST_GAP_METRES = 60;
  private static final double HEADING_METRES = 20;
  private static final double SAME_AXIS_COSINE = 0.7;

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
    length = swaths.stationLength();
  }

  public static Stations find(Swaths swaths) {
    return new PassFinder(swaths).find();
  }

  private Stations find() {
    List<Stop> stops = new ArrayList<>();
    IntStream.Builder starts = IntStream.builder();
    boolean directed = swaths.centres().areInDrivingOrder();

    for (int seed = 0; seed < taken.length; seed++) {
      if (!taken[seed]) {
        Cancellation.check();
        starts.add(stops.size());
        List<Stop> pass = through(seed);
        if (directed && runsBack(pass)) {
          Collections.reverse(pass);
        }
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

    int[] firsts = starts.add(stops.size()).build().toArray();
    return new Stations(
        new Points(
            stops.stream().mapToDouble(Stop::x).toArray(),
            stops.stream().mapToDouble(Stop::y).toArray()),
        firsts,
        Collections.nCopies(directed ? firsts.length - 1 : 0, new Stations.Drive(0, false)),
        widths,
        of,
        length);
  }

  /** Whether most steps from one row to the next go towards the pass's start. */
  private static boolean runsBack(List<Stop> pass) {
    int[] rows =
        pass.stream()
            .filter(stop -> stop.readings().length > 0)
            .mapToInt(stop -> stop.readings()[0])
            .toArray();
    return IntStream.range(1, rows.length).map(k -> Integer.signum(rows[k] - rows[k - 1])).sum()
        < 0;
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
}
