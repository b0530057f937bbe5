package org.windrow.model.result;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Some of the fields, in order of id, and how many there are in all. */
public record FieldList(int total, List<Entry> fields) {
  /**
   * One field at a glance.
   *
   * @param awaitingData nothing more can be computed until a file or readings arrive
   * @param harvesting whether live readings came within the last minute
   * @param thumbnail the revision of its picture, if it has one
   * @param headline its chief result in a sentence, in the field's language and units; {@code
   *     headlineUs} is in US units
   * @param outline a rough GeoJSON geometry, where it was asked for and the field has a place on
   *     the earth
   */
  public record Entry(
      String id,
      @Nullable String name,
      FieldStatus.State state,
      boolean awaitingData,
      boolean harvesting,
      List<String> layers,
      List<String> trials,
      @Nullable Double areaHa,
      @Nullable String thumbnail,
      @Nullable String headline,
      @Nullable String headlineUs,
      @Nullable JsonNode outline) {}
}
