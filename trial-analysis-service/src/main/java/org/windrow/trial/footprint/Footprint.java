package org.windrow.trial.footprint;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Erf;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/**
 * What each station saw of each treatment. The spreader mixes the doses across the pass, the crop
 * responds to the mixture, the header averages that response, and the machine smears it along the
 * pass.
 */
public final class Footprint {
  private static final int SAMPLES_IN_A_HEADER = 7;
  private static final int MOST_SAMPLES_ASIDE = 18;
  private static final double REACH_IN_SDS = 3;

  private final Stations stations;
  private final Doses doses;
  private final int[] observed;
  private final int[] passOf;
  private final Points sideways;
  private final double sampleMetres;
  private final int aside;

  /** For each station, the doses on a line across its pass. */
  private final double[][] sections;

  /**
   * Takes each reading's own dose, and a map that gives the dose at some positions or NaN.
   *
   * @param throwMetres how far beyond the header the doses can matter
   */
  public Footprint(
      Stations stations,
      Doses doses,
      double[] own,
      Function<Points, double[]> map,
      double throwMetres) {
    this.stations = stations;
    this.doses = doses;
    observed = stations.observed();
    passOf = stations.passOf();
    sideways = sideways();
    double reach = Stats.quantile(stations.widths(), 0.95) / 2 + throwMetres;
    sampleMetres =
        Math.max(
            1e-6,
            Math.max(
                Stats.median(stations.widths()) / SAMPLES_IN_A_HEADER, reach / MOST_SAMPLES_ASIDE));
    aside = (int) Math.ceil(reach / sampleMetres);
    sections = new double[stations.size()][];
    int[] readings = stations.readings();
    Parallel.blocks(
        stations.size(),
        256,
        (from, to) -> {
          int width = 2 * aside + 1;
          double[] found =
              map.apply(
                  new Points(
                      samples(stations.points().x(), sideways.x(), from, to),
                      samples(stations.points().y(), sideways.y(), from, to)));
          for (int station = from; station < to; station++) {
            int first = (station - from) * width;
            double[] section =
                filled(Arrays.copyOfRange(found, first, first + width), own[readings[station]]);
            // Within a plot, stations share one section.
            boolean same = station > from && Arrays.equals(section, sections[station - 1]);
            sections[station] = same ? sections[station - 1] : section;
          }
        });
  }

  /** One coordinate of the places on the lines across some stations. */
  private double[] samples(double[] centres, double[] across, int from, int to) {
    int width = 2 * aside + 1;
    return Stats.tabulate(
        (to - from) * width,
        k ->
            centres[from + k / width]
                + (k % width - aside) * sampleMetres * across[from + k / width]);
  }

  /** Records that are plots, each of which saw its own dose alone. */
  public static Footprint ofPlots(Points points, Doses doses, double[] own) {
    return new Footprint(
        Stations.ofPlots(points),
        doses,
        own,
        places -> Stats.tabulate(places.size(), i -> Double.NaN),
        0);
  }

  /** Unit vectors across each station's pass; none for a pass of one station. */
  private Points sideways() {
    Points across = new Points(new double[stations.size()], new double[stations.size()]);
    for (int station = 0; station < stations.size(); station++) {
      int before = Math.max(stations.starts()[passOf[station]], station - 2);
      int after = Math.min(stations.starts()[passOf[station] + 1] - 1, station + 2);
      if (after > before) {
        double metres = Math.max(1e-9, stations.points().distance(before, after));
        across.x()[station] =
            (stations.points().y()[before] - stations.points().y()[after]) / metres;
        across.y()[station] =
            (stations.points().x()[after] - stations.points().x()[before]) / metres;
      }
    }
    return across;
  }

  /** Ground beyond the map is taken to have the last dose that is known on the way there. */
  private double[] filled(double[] section, double own) {
    for (int step = 0; step <= aside; step++) {
      for (int side = -1; side <= 1; side += 2) {
        int at = aside + side * step;
        if (Double.isNaN(section[at])) {
          section[at] = step == 0 ? own : section[at - side];
        }
      }
    }
    return section;
  }

  public Stations stations() {
    return stations;
  }

  /** The places one header to the left, for a side of 1, or to the right, for −1. */
  public Points beside(int side) {
    return new Points(
        Stats.tabulate(
            stations.size(),
            i -> stations.points().x()[i] + side * stations.widths()[i] * sideways.x()[i]),
        Stats.tabulate(
            stations.size(),
            i -> stations.points().y()[i] + side * stations.widths()[i] * sideways.y()[i]));
  }

  /** For each level, its share of what the header cut at every station. */
  public double[][] cut(double throwSd) {
    double[] taps = taps(throwSd / sampleMetres, 0);
    double[][] levels = new double[doses.size()][stations.size()];
    Parallel.blocks(
        stations.size(),
        2048,
        (from, to) -> {
          for (int station = from; station < to; station++) {
            if (station > from
                && sections[station] == sections[station - 1]
                && stations.widths()[station] == stations.widths()[station - 1]) {
              for (double[] level : levels) {
                level[station] = level[station - 1];
              }
            } else {
              cut(station, taps, levels);
            }
          }
        });
    return levels;
  }

  private void cut(int station, double[] taps, double[][] levels) {
    double half =
        Math.max(0.5, Math.min(aside + 0.5, stations.widths()[station] / 2 / sampleMetres));
    int outermost = (int) Math.ceil(half - 0.5);
    for (int sample = -outermost; sample <= outermost; sample++) {
      double share = (Math.min(half, sample + 0.5) - Math.max(-half, sample - 0.5)) / (2 * half);
      double mixed = 0;
      for (int tap = 0; tap < taps.length; tap++) {
        double dose =
            sections[station][
                Math.max(0, Math.min(2 * aside, aside + sample + tap - taps.length / 2))];
        mixed += taps[tap] * dose;
        if (!doses.graded()) {
          doses.add(dose, share * taps[tap], levels, station);
        }
      }
      if (doses.graded()) {
        doses.add(mixed, share, levels, station);
      }
    }
  }

  /** Turns what was cut at every station into what was recorded at those with readings. */
  public UnaryOperator<double[]> smear(double sd, double shift) {
    double length = Math.max(1e-6, stations.length());
    double[] shifted = taps(sd / length, -shift / length);
    double[] centred = taps(sd / length, 0);
    int longestPass =
        IntStream.range(0, stations.passes())
            .map(pass -> stations.starts()[pass + 1] - stations.starts()[pass])
            .max()
            .orElse(0);
    return cut -> {
      double[] recorded = new double[cut.length];
      double[] padded = new double[longestPass + Math.max(shifted.length, centred.length)];
      for (int pass = 0; pass < stations.passes(); pass++) {
        double[] taps = stations.directed()[pass] ? shifted : centred;
        int start = stations.starts()[pass];
        int size = stations.starts()[pass + 1] - start;
        int reach = taps.length / 2;
        Arrays.fill(padded, 0, reach, cut[start]);
        System.arraycopy(cut, start, padded, reach, size);
        Arrays.fill(padded, reach + size, 2 * reach + size, cut[start + size - 1]);
        for (int tap = 0; tap < taps.length; tap++) {
          Cholesky.addScaled(taps[tap], padded, tap, recorded, start, size);
        }
      }
      return Stats.select(recorded, observed);
    };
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
