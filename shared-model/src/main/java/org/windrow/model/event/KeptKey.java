package org.windrow.model.event;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.windrow.model.input.InputException;

/**
 * The key of a batch on the topic of kept readings. {@code offset} is where it lay on the raw
 * topic.
 */
public record KeptKey(String field, String layer, long offset) {
  private static final Pattern NAME = Pattern.compile("layers/([^/]+)/live");

  public static KeptKey parse(RecordKey key) {
    Matcher name = NAME.matcher(key.name());
    if (!name.matches() || !key.item().matches("\\d{1,18}")) {
      throw InputException.of("live.key-form", "form", "field/layers/LAYER/live#OFFSET");
    }
    return new KeptKey(key.field(), name.group(1), Long.parseLong(key.item()));
  }

  public RecordKey key() {
    return new RecordKey(field, "layers/" + layer + "/live", String.valueOf(offset));
  }
}
