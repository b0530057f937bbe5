package org.windrow.spatial;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Each point's group, numbered from 0. */
public record Groups(int[] of, int count) {
  public static final Groups NONE = new Groups(new int[0], 0);

  /** Numbers the distinct keys in the order in which they first appear. */
  public static <K> Groups byKey(int size, IntFunction<K> key) {
    Map<K, Integer> numbers = new HashMap<>();
    int[] of =
        IntStream.range(0, size)
            .map(i -> numbers.computeIfAbsent(key.apply(i), unused -> numbers.size()))
            .toArray();
    return new Groups(of, numbers.size());
  }

  /** The points of each group, in rising order. */
  public List<int[]> members() {
    int[] left = new int[count];
    Arrays.stream(of).forEach(group -> left[group]++);
    List<int[]> members = Arrays.stream(left).mapToObj(int[]::new).toList();
    for (int i = of.length - 1; i >= 0; i--) {
      members.get(of[i])[--left[of[i]]] = i;
    }
    return members;
  }
}
