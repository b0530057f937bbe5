package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;

/**
 * A record's key: {@code field}, {@code field/name} for a manifest or status, or {@code
 * field/name#item} for a chunk.
 */
public record RecordKey(String field, String name, String item) {
  /**
   * Of a deletion that deletes nothing. Kafka compacts only full segments, and closes one only when
   * a record comes.
   */
  public static final String NUDGE = "-";

  private static final Pattern FORM =
      Pattern.compile("([^/]*)(?:/([\\w./-]{1,200})(?:#([\\w#-]{1,100}))?)?");

  public static RecordKey parse(byte @Nullable [] key) {
    if (key == null) {
      throw InputException.of("live.no-key");
    }
    String text = new String(key, UTF_8);
    Matcher match = FORM.matcher(text);
    if (!match.matches()) {
      throw InputException.of("live.bad-key", "key", text);
    }
    return new RecordKey(
        Ids.require("the key's field", match.group(1)),
        requireNonNullElse(match.group(2), ""),
        requireNonNullElse(match.group(3), ""));
  }

  public static RecordKey of(String field) {
    return new RecordKey(field, "", "");
  }

  public static RecordKey of(String field, String name) {
    return new RecordKey(field, name, "");
  }

  public static RecordKey ofChunk(String field, String name, String set, int number) {
    return new RecordKey(field, name, set + "#" + number);
  }

  public byte[] bytes() {
    return (field + (name.isEmpty() ? "" : "/" + name) + (item.isEmpty() ? "" : "#" + item))
        .getBytes(UTF_8);
  }
}
