package org.windrow.trial.design;

import java.util.stream.IntStream;

/** Sets that grow by being joined. */
public final class Components {
  private final int[] parents;

  public Components(int size) {
    parents = IntStream.range(0, size).toArray();
  }

  public void join(int a, int b) {
    parents[Math.max(root(a), root(b))] = Math.min(root(a), root(b));
  }

  /** The lowest member of a set. */
  public int root(int member) {
    int at = member;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }
}
