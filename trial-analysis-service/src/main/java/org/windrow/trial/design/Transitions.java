package org.windrow.trial.design;

import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.windrow.model.runtime.Parallel;
import org.windrow.spatial.Groups;
import org.windrow.spatial.geometry.KdTree;
import org.windrow.spatial.geometry.Passes;
import org.windrow.spatial.geometry.Points;

/**
 * The readings near a change of treatment along their pass. A spreader takes time to reach a new
 * rate and may have run either way, and the combine mixes grain across the change, so both sides
 * go.
 */
final class Transitions {
  static final double DEFAULT_METRES = 10;

  private Transitions() {}

  static IntPredicate within(double metres, Passes passes, Groups levels) {
    Points points = passes.points();
    KdTree tree = passes.tree();
    double[] headings = passes.headings();
    boolean[] near = new boolean[points.size()];
    IntConsumer mark =
        i -> {
          IntPredicate inPass = passes.stretch(i, headings[i], 2 * metres);
          tree.within(
              points.x()[i],
              points.y()[i],
              metres,
              (j, squaredDistance) ->
                  near[i] |= levels.of()[j] != levels.of()[i] && inPass.test(j));
        };
    Parallel.blocks(near.length, 1024, (from, to) -> IntStream.range(from, to).forEach(mark));
    return i -> near[i];
  }
}
