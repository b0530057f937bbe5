package org.windrow.trial.footprint;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.special.Erf;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * What each station saw of each treatment. A spreader mixes the doses across its own path, the crop
 * responds to the mixture, the header averages that response, and the machine smears it along the
 * pass.
 */
public final class Footprint {

  private static final int MOST_SAMPLES_ASIDE = 18;
  private static final double REACH_IN_SDS = 3;

  private final Stations stations;
  private final Doses doses;
  private final int[] observed;
  private final int[] stretches;
  private final Points forward;
  private final double sampleMetres;
  private final int aside;

  private final DoseSection[] sections;
  private final double[][] unthrown;

  /** Takes each reading's own dose, and a map that gives the dose at some positions or NaN. */
  public Footprint(
      Stations stations, Doses doses, double[] own, Function<Points, double[]> map, Throw thrown) {
    this.stations = stations;
    this.doses = doses;
    observed = stations.observed();
    stretches = stations.stretches();
    forward = stations.forward();
    double reach = Stats.quantile(stations.widths(), 0.95) / 2 + thrown.metres();
    sampleMetres =
        Math.max(
            1e-6,
            Math.max(
                Stats.median(stations.widths()) / DoseSection.SAMPLES_IN_A_HEADER,
                reach / MOST_SAMPLES_ASIDE));
    aside = thrown.metres() == 0 ? 0 : (int) Math.ceil(reach / sampleMetres);
    Double path = thrown.path();
    Points spreader =
        path == null
            ? forward
            : Points.tabulate(
                stations.size(),
                i -> Math.sin(Math.toRadians(path)),
                i -> Math.cos(Math.toRadians(path)));
    sections = new DoseSection[stations.size()];
    int[] readings = stations.readings();
    IntToDoubleFunction step =
        station -> stations.widths()[station] / DoseSection.SAMPLES_IN_A_HEADER;
    Parallel.blocks(
        stations.size(),
        256,
        (from, to) -> {
          int count = DoseSection.SAMPLES_IN_A_HEADER;
          int width = 2 * aside + 1;
          double[] headers = map.apply(across(forward, step, count, from, to));
          double[] lines = map.apply(across(spreader, station -> sampleMetres, width, from, to));
          for (int i = from, k = 0; i < to; i++, k++) {
            double cosine = forward.x()[i] * spreader.x()[i] + forward.y()[i] * spreader.y()[i];
            DoseSection section =
                new DoseSection(
                    Arrays.copyOfRange(headers, k * count, (k + 1) * count),
                    Arrays.copyOfRange(lines, k * width, (k + 1) * width),
                    cosine * step.applyAsDouble(i) / sampleMetres,
                    own[readings[i]]);
            // Within a plot, stations share one section.
            sections[i] = k > 0 && section.isLike(sections[i - 1]) ? sections[i - 1] : section;
          }
        });
    unthrown = thrown(0);
  }

  /** So many places on a line through each of some stations, square to a direction. */
  private Points across(Points direction, IntToDoubleFunction step, int count, int from, int to) {
    IntToDoubleFunction metres =
        k -> (k % count - (count - 1) / 2.0) * step.applyAsDouble(from + k / count);
    return Points.tabulate(
        (to - from) * count,
        k ->
            stations.points().x()[from + k / count]
                - metres.applyAsDouble(k) * direction.y()[from + k / count],
        k ->
            stations.points().y()[from + k / count]
                + metres.applyAsDouble(k) * direction.x()[from + k / count]);
  }

  /** Records that are plots, each of which saw its own dose alone. */
  public static Footprint ofPlots(Points points, Doses doses, double[] own) {
    return new Footprint(
        Stations.ofPlots(points),
        doses,
        own,
        places -> Stats.tabulate(places.size(), i -> Double.NaN),
        Throw.NONE);
  }

  public Stations stations() {
    return stations;
  }

  /** The places one header to the left, for a side of 1, or to the right, for −1. */
  public Points beside(int side) {
    return new Points(
        Stats.tabulate(
            stations.size(),
            i -> stations.points().x()[i] - side * stations.widths()[i] * forward.y()[i]),
        Stats.tabulate(
            stations.size(),
            i -> stations.points().y()[i] + side * stations.widths()[i] * forward.x()[i]));
  }

  /** For each level, its share of what the header cut at every station. It must not be changed. */
  public double[][] cut(double throwSd) {
    return throwSd == 0 ? unthrown : thrown(throwSd);
  }

  private double[][] thrown(double throwSd) {
    double[] taps = taps(throwSd / sampleMetres, 0);
    double[][] levels = new double[doses.size()][stations.size()];
    Parallel.blocks(
        stations.size(),
        2048,
        (from, to) -> {
          for (int station = from; station < to; station++) {
            if (station > from && sections[station] == sections[station - 1]) {
              for (double[] level : levels) {
                level[station] = level[station - 1];
              }
            } else {
              sections[station].cut(doses, taps, levels, station);
            }
          }
        });
    return levels;
  }

  /** Turns what was cut at every station into what was recorded at those with readings. */
  public UnaryOperator<double[]> smear(double sd, double shift) {
    double length = Math.max(1e-6, stations.length());
    return new Smear(
        taps(sd / length, stations.areDirected() ? -shift / length : 0), stretches, observed);
  }

  /** A normal distribution's share of each whole step, from as far below 0 as above it. */
  private static double[] taps(double sd, double mean) {
    if (sd == 0) {
      return new double[] {1};
    }
    int reach = (int) Math.round(Math.abs(mean) + REACH_IN_SDS * sd);
    double[] edges =
        Stats.tabulate(2 * reach + 2, k -> Erf.erf((k - reach - 0.5 - mean) / (Math.sqrt(2) * sd)));
    return Stats.tabulate(
        2 * reach + 1, k -> (edges[k + 1] - edges[k]) / (edges[2 * reach + 1] - edges[0]));
  }
}
