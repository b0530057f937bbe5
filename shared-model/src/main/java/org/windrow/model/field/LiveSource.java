package org.windrow.model.field;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.Ids;

/**
 * Gives a layer one harvest among the live readings that are sent to another.
 *
 * @param start the time of an early reading of that harvest, by which it is known
 */
public record LiveSource(String layer, String start) {
  static final String SETTING = "liveFrom";

  public long startSeconds() {
    return Instant.parse(start).getEpochSecond();
  }

  static void check(LayerDescription described) {
    LiveSource source = described.liveFrom();
    if (source != null) {
      Ids.require(SETTING + ".layer", source.layer);
      SettingRules.require(
          !source.layer.equals(described.id()) && isTime(source.start), SETTING, "live.source");
    }
  }

  private static boolean isTime(@Nullable String text) {
    try {
      return Instant.parse(String.valueOf(text)).isAfter(Instant.EPOCH);
    } catch (DateTimeParseException e) {
      return false;
    }
  }
}
