package org.windrow.trial.footprint;

import java.util.Arrays;
import org.windrow.spatial.Stats;

/**
 * The doses that bear on one station: those under its header, and those on a line through it along
 * which a spreader throws.
 */
final class DoseSection {
  static final int SAMPLES_IN_A_HEADER = 7;

  /** Of the doses' range on the line. A logged rate differs a little from place to place. */
  private static final double ALIKE = 0.1;

  private final double[] header;
  private final double[] line;

  /** Each of the header's samples' place on the line; −1 if it lies in another plot. */
  private final int[] places = new int[SAMPLES_IN_A_HEADER];

  /**
   * Doses are NaN where they are not known.
   *
   * @param stride how far along the line one sample of the header lies from the next, in its steps
   */
  DoseSection(double[] header, double[] line, double stride, double own) {
    this.header = filled(header, own);
    this.line = filled(line, own);
    double range = Stats.max(line) - Stats.min(line);
    for (int k = 0; k < places.length; k++) {
      double at = (line.length - 1) / 2.0 + (k - (places.length - 1) / 2.0) * stride;
      int nearest = within((int) Math.round(at));
      int next = within(at < nearest ? nearest - 1 : nearest + 1);
      places[k] =
          Math.abs(line[nearest] - header[k]) < ALIKE * range
              ? nearest
              : Math.abs(line[next] - header[k]) < ALIKE * range ? next : -1;
    }
  }

  private int within(int place) {
    return Math.max(0, Math.min(line.length - 1, place));
  }

  /** Ground beyond the map is taken to have the last dose that is known on the way there. */
  private static double[] filled(double[] doses, double own) {
    int middle = doses.length / 2;
    for (int step = 0; step <= middle; step++) {
      for (int side = -1; side <= 1; side += 2) {
        int at = middle + side * step;
        if (Double.isNaN(doses[at])) {
          doses[at] = step == 0 ? own : doses[at - side];
        }
      }
    }
    return doses;
  }

  boolean isLike(DoseSection other) {
    return Arrays.equals(header, other.header)
        && Arrays.equals(places, other.places)
        && Arrays.equals(line, other.line);
  }

  /** Adds each level's share of what the header cut, under a throw with these taps. */
  void cut(Doses doses, double[] taps, double[][] levels, int station) {
    double share = 1.0 / header.length;
    for (int k = 0; k < header.length; k++) {
      if (places[k] < 0) {
        doses.add(header[k], share, levels, station);
        continue;
      }
      double mixed = 0;
      for (int tap = 0; tap < taps.length; tap++) {
        double dose = line[within(places[k] + tap - taps.length / 2)];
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
}
