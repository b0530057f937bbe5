package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;

/**
 * The records of the screened topic: a chunk for each batch, or an empty one that voids those
 * before it.
 */
public final class Screened {
  private static final String ALL_LAYERS = "screened";
  private static final int MOST_COLUMNS = 16;
  private static final int LONGEST_REASON = 40;
  private static final Pattern NAME = Pattern.compile("layers/([^/]+)/screened");
  private static final String CLEARING = "{\"rows\":0,\"numbers\":{},\"texts\":{},\"clear\":true}";

  private Screened() {}

  /** An empty {@code layer} stands for all of the field's. */
  public static RecordKey key(String field, String layer) {
    return RecordKey.of(field, layer.isEmpty() ? ALL_LAYERS : Names.screened(layer));
  }

  /** Each chunk has a key of its own, by which it can be deleted. */
  public static RecordKey key(String field, String layer, long rawOffset, int chunk) {
    return RecordKey.ofChunk(field, Names.screened(layer), String.valueOf(rawOffset), chunk);
  }

  /**
   * No batch of so many readings and bytes is screened into more chunks, so their keys need no
   * search.
   */
  public static int mostChunks(int readings, int bytes) {
    return Chunks.most(readings, MOST_COLUMNS, bytes + (long) readings * LONGEST_REASON);
  }

  /** Where a chunk's readings lay on the raw topic. A clearing has no such place. */
  public static OptionalLong rawOffset(RecordKey key) {
    return key.item().matches("\\d{1,18}#\\d+")
        ? OptionalLong.of(Long.parseLong(key.item().replaceFirst("#.*", "")))
        : OptionalLong.empty();
  }

  public static String layer(RecordKey key) {
    Matcher match = NAME.matcher(key.name());
    if (!key.item().matches("(\\d{1,18}#\\d+)?")
        || !(match.matches() || key.name().equals(ALL_LAYERS))) {
      throw InputException.of("live.key-form", "form", "field/layers/LAYER/screened");
    }
    return match.matches() ? match.group(1) : "";
  }

  public static byte[] clearing() {
    return CLEARING.getBytes(UTF_8);
  }

  public static boolean isClearing(byte[] value) {
    return Arrays.equals(value, clearing());
  }
}
