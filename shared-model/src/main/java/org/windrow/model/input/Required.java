package org.windrow.model.input;

import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks on events as they are read, since JSON may leave out anything. */
public final class Required {
  private Required() {}

  public static void keys(String names, @Nullable Object... values) {
    for (Object value : values) {
      boolean holes =
          (value instanceof Collection<?> items && items.stream().anyMatch(Objects::isNull))
              || (value instanceof Map<?, ?> map
                  && map.values().stream().anyMatch(Objects::isNull));
      if (value == null || holes) {
        throw InputException.of("common.incomplete-event", "keys", names);
      }
    }
  }
}
