package org.windrow.benchmarks.peers;

import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * One job that a peer has done, ready for our kernels. It is in their package, as a test would be.
 */
public interface PeerJob {
  /**
   * Does the job as a service would, and returns how to compare the answers, which is not timed.
   */
  Supplier<Agreement> run();

  /**
   * How far two sets of answers are apart, in words, and whether that is within the job's
   * tolerance.
   */
  record Agreement(boolean holds, String detail) {
    public static Agreement of(boolean holds, String detail, Object... figures) {
      return new Agreement(
          holds, new java.util.Formatter(Locale.ROOT).format(detail, figures).toString());
    }
  }

  static double largestDifference(double[] ours, double[] theirs) {
    return ours.length == theirs.length
        ? IntStream.range(0, ours.length)
            .mapToDouble(i -> Math.abs(ours[i] - theirs[i]))
            .max()
            .orElseThrow()
        : Double.NaN;
  }
}
