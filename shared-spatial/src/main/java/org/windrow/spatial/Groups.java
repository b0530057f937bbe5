package org.windrow.spatial;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** Each point's group, numbered from 0. */
public record Groups(int[] of, int count) {
  public static final Groups NONE = new Groups(new int[0], 0);

  /** Numbers the distinct keys in the order in which they first appear. */
  public static <K> Groups byKey(int size, IntFunction<K> key) {
    Map<K, Integer> numbers = new HashMap<>();
    int[] of = new int[size];
    for (int i = 0; i < size; i++) {
      Integer known = numbers.putIfAbsent(key.apply(i), numbers.size());
      of[i] = known != null ? known : numbers.size() - 1;
    }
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
