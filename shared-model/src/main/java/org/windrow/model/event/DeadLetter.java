package org.windrow.model.event;

import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/**
 * A record that a service could not read, and why.
 *
 * @param valueBase64 the start of the value; the whole of it lies at the given offset
 */
public record DeadLetter(
    Service service,
    String topic,
    int partition,
    long offset,
    @Nullable String key,
    String cause,
    int valueBytes,
    String valueBase64) {
  private static final int QUOTED_BYTES = 64 << 10;
  private static final int QUOTED_CHARACTERS = 1000;

  /** A letter that is cut short enough to be a record itself. */
  public static DeadLetter of(
      Service service,
      String topic,
      int partition,
      long offset,
      @Nullable String key,
      String cause,
      byte[] value) {
    return new DeadLetter(
        service,
        topic,
        partition,
        offset,
        key == null ? null : shorten(key),
        shorten(cause),
        value.length,
        Base64.getEncoder()
            .encodeToString(Arrays.copyOf(value, Math.min(value.length, QUOTED_BYTES))));
  }

  private static String shorten(String text) {
    return text.substring(0, Math.min(text.length(), QUOTED_CHARACTERS));
  }
}
