package org.windrow.trial.design;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.windrow.spatial.Groups;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Passes;

/**
 * Finds the treatments of a harvest that have too little ground to be judged. A combine mixes grain
 * over tens of metres, so a short stretch of one pass shows its place and not its treatment.
 */
final class ScantTreatments {
  private static final double LEAST_METRES_OF_PASS = 150;
  private static final int LEAST_READINGS = 20;
  private static final double SHARE_OF_A_WHOLE_PASS = 0.6;
  private static final double SHARE_OF_THE_LARGEST = 0.25;
  private static final int LEAST_SMALL_PLOTS = 3;
  private static final int LEAST_READINGS_OF_A_SMALL_PLOT = 5;
  private static final int SAMPLE = 5;

  private ScantTreatments() {}

  /**
   * Tests for their points. A strip the length of a small field is none, nor is a treatment in
   * several small plots.
   */
  static IntPredicate of(Passes passes, Groups levels, Groups plots) {
    List<int[]> members = levels.members();
    int largest = members.stream().mapToInt(own -> own.length).max().orElseThrow();
    double step = passes.tree().medianDistance(passes.points(), 1, 300);
    boolean[] scant = new boolean[levels.count()];
    for (int level = 0; level < scant.length; level++) {
      int[] own = members.get(level);
      scant[level] =
          own.length < SHARE_OF_THE_LARGEST * largest
              && (own.length < LEAST_READINGS
                  || (step > 0 && own.length * step < LEAST_METRES_OF_PASS))
              && own.length < SHARE_OF_A_WHOLE_PASS * wholePass(passes, own)
              && smallPlots(plots, own) < LEAST_SMALL_PLOTS;
    }
    return i -> scant[levels.of()[i]];
  }

  /** The readings in a line across the trial through some of these. */
  private static double wholePass(Passes passes, int[] own) {
    return Stats.median(
        Arrays.stream(Stats.spread(own.length, SAMPLE))
            .map(k -> own[k])
            .mapToDouble(
                i ->
                    Stats.where(
                            passes.points().size(),
                            passes.stretch(i, passes.heading(i), Double.POSITIVE_INFINITY))
                        .length)
            .toArray());
  }

  private static long smallPlots(Groups plots, int[] own) {
    return Groups.byKey(own.length, k -> plots.of()[own[k]]).members().stream()
        .filter(plot -> plot.length >= LEAST_READINGS_OF_A_SMALL_PLOT)
        .count();
  }
}
