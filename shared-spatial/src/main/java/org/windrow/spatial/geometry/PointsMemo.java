package org.windrow.spatial.geometry;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.windrow.model.runtime.FieldCaches;

/**
 * Works something out once for the same positions. A field's jobs come one after another, and most
 * start with the same tree, spacing or outline.
 */
public final class PointsMemo {
  /** Fewer are not worth remembering. */
  private static final int LEAST_POINTS = 2000;

  private record Key(Class<?> type, int size, double x, double y) {}

  private record Known(Points points, Object value, long bytes) {}

  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 16;
  private static final Cache<Key, Known> KNOWN = FieldCaches.of(MOST_BYTES, Known::bytes);

  private PointsMemo() {}

  /** There is one way to work out each type, and its result must not be changed. */
  public static <T> T once(
      Points points, Class<T> type, int bytesForAPoint, Function<Points, T> work) {
    int size = points.size();
    long bytes = (long) size * (bytesForAPoint + 2 * Double.BYTES);
    if (size < LEAST_POINTS || bytes > MOST_BYTES) {
      return work.apply(points);
    }
    Key key = new Key(type, size, points.x()[size / 3], points.y()[size / 2]);
    Optional<Known> known =
        Optional.ofNullable(KNOWN.getIfPresent(key))
            .filter(
                found ->
                    Arrays.equals(found.points().x(), points.x())
                        && Arrays.equals(found.points().y(), points.y()));
    if (known.isPresent()) {
      return type.cast(known.get().value());
    }
    T value = work.apply(points);
    KNOWN.put(key, new Known(new Points(points.x().clone(), points.y().clone()), value, bytes));
    return value;
  }
}
