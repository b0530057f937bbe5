package org.windrow.model.event;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.FoundHarvest;
import org.windrow.model.input.Required;

/**
 * What cleaning found as it picked a layer's harvest from the live readings. It goes in the status,
 * so it changes no revision.
 *
 * @param harvests all of them, if any has no layer yet
 * @param unplaced the readings that are in no layer
 * @param until readings from this time on, in seconds since 1970, are of later layers
 */
public record LiveSorting(List<FoundHarvest> harvests, int unplaced, @Nullable Long until) {
  public static final LiveSorting NONE = new LiveSorting(List.of(), 0, null);

  public LiveSorting {
    Required.keys("harvests", harvests);
  }
}
