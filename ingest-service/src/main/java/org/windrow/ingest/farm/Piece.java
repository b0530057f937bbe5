package org.windrow.ingest.farm;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.LayerKind;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.geometry.Points;

/**
 * What is remembered of a selection once it is read. A farm's readings do not all fit the heap.
 *
 * @param subject the crop of a harvest, or what was applied or measured, if that is known
 * @param worked a few metres apart, in longitude and latitude, where the machine was at work
 * @param patches the stretches of ground that those cover
 */
record Piece(
    Selection selection,
    LayerKind kind,
    ReadingsSummary summary,
    @Nullable String subject,
    @Nullable String season,
    Points worked,
    List<Patch> patches) {
  GivenFile file() {
    return selection.file();
  }

  /** Whether a machine drove over all of its ground, which so shows where a field is. */
  boolean isDriven() {
    return kind == LayerKind.YIELD || kind == LayerKind.APPLIED;
  }
}
