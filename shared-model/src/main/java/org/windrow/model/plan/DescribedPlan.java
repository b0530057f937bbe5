package org.windrow.model.plan;

import com.fasterxml.jackson.databind.util.LRUMap;
import java.nio.ByteBuffer;
import java.util.List;
import org.windrow.model.Digest;
import org.windrow.model.Json;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;

/**
 * The plan of a description as it is stored.
 *
 * @param revision of the stored bytes, which unlike the record made of them are the same for every
 *     release
 * @param isWhole false if a newer release has put keys in the description that this one ignores
 */
public record DescribedPlan(Plan plan, String revision, boolean isWhole) {
  private static final int REMEMBERED = 256;
  private static final int LARGEST_REMEMBERED_BYTES = 16 << 10;

  /** A field's plan is asked for at each of its records. */
  private static final LRUMap<ByteBuffer, DescribedPlan> RECENT = new LRUMap<>(16, REMEMBERED);

  public static DescribedPlan of(byte[] description) {
    ByteBuffer key = ByteBuffer.wrap(description);
    DescribedPlan known = RECENT.get(key);
    if (known == null) {
      known =
          new DescribedPlan(
              new Plan(Json.read(description, FieldDescription.class)),
              new Digest().add(description).finish(),
              Json.hasOnlyKnownKeys(description, FieldDescription.class));
      if (description.length <= LARGEST_REMEMBERED_BYTES) {
        RECENT.put(key, known);
      }
    }
    return known;
  }

  /** For a field that has data and no description. */
  public static DescribedPlan implied(String field, List<String> layers) {
    FieldDescription description = FieldDescription.implied(field, layers);
    return new DescribedPlan(
        of(Json.write(description)).plan(),
        Digest.ofJson(description.layers().stream().map(LayerDescription::id).toList()),
        true);
  }
}
