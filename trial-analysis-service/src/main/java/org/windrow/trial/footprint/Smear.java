package org.windrow.trial.footprint;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.windrow.spatial.Stats;

/**
 * Mixes each station with those before and after it in its stretch of unbroken cutting. Beyond the
 * ends of a stretch the crop is taken to go on as it was.
 */
final class Smear implements UnaryOperator<double[]> {
  private static final int AT_ONCE = 6;

  private final double[] taps;
  private final int[] stretches;
  private final int[] observed;
  private final int longest;

  /** Takes the first station of each stretch and then their number, and those to report. */
  Smear(double[] taps, int[] stretches, int[] observed) {
    this.taps = taps;
    this.stretches = stretches;
    this.observed = observed;
    longest =
        IntStream.range(1, stretches.length)
            .map(k -> stretches[k] - stretches[k - 1])
            .max()
            .orElse(0);
  }

  @Override
  public double[] apply(double[] cut) {
    int reach = taps.length / 2;
    double[] recorded = new double[cut.length + AT_ONCE];
    double[] padded = new double[longest + taps.length + AT_ONCE];
    for (int k = 1; k < stretches.length; k++) {
      int start = stretches[k - 1];
      int size = stretches[k] - start;
      Arrays.fill(padded, 0, reach, cut[start]);
      System.arraycopy(cut, start, padded, reach, size);
      Arrays.fill(padded, reach + size, 2 * reach + size, cut[start + size - 1]);
      // What is written past the stretch's end, the next stretch overwrites.
      for (int at = 0; at < size; at += AT_ONCE) {
        mix(padded, at, recorded, start + at);
      }
    }
    return Stats.select(recorded, observed);
  }

  /** Stations that follow each other share all their values but one, so each is loaded once. */
  private void mix(double[] padded, int from, double[] recorded, int to) {
    double a = padded[from];
    double b = padded[from + 1];
    double c = padded[from + 2];
    double d = padded[from + 3];
    double e = padded[from + 4];
    double sumA = 0;
    double sumB = 0;
    double sumC = 0;
    double sumD = 0;
    double sumE = 0;
    double sumF = 0;
    int next = from + AT_ONCE - 1;
    for (double tap : taps) {
      double f = padded[next++];
      sumA += tap * a;
      sumB += tap * b;
      sumC += tap * c;
      sumD += tap * d;
      sumE += tap * e;
      sumF += tap * f;
      a = b;
      b = c;
      c = d;
      d = e;
      e = f;
    }
    recorded[to] = sumA;
    recorded[to + 1] = sumB;
    recorded[to + 2] = sumC;
    recorded[to + 3] = sumD;
    recorded[to + 4] = sumE;
    recorded[to + 5] = sumF;
  }
}
