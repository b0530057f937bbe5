package org.windrow.model.field;

import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Seasons;

/**
 * One harvest among the live readings that were sent to the layer {@code source}.
 *
 * @param start in seconds since 1970
 * @param layer null if it has none yet
 */
public record FoundHarvest(String source, long start, @Nullable String layer) {
  String season() {
    return String.valueOf(Seasons.year((double) start));
  }
}
