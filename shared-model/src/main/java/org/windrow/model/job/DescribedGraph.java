package org.windrow.model.job;

import com.fasterxml.jackson.databind.util.LRUMap;
import java.nio.ByteBuffer;
import java.util.List;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.json.Digest;
import org.windrow.model.json.Json;

/**
 * The plan of a description as it is stored.
 *
 * @param revision of the stored bytes, which unlike the record made of them are the same for every
 *     release
 * @param isWhole false if a newer release has put keys in the description that this one ignores
 */
public record DescribedGraph(JobGraph graph, String revision, boolean isWhole) {
  private static final int REMEMBERED = 256;
  private static final int LARGEST_REMEMBERED_BYTES = 16 << 10;

  /** A field's plan is asked for at each of its records. */
  private static final LRUMap<ByteBuffer, DescribedGraph> RECENT = new LRUMap<>(16, REMEMBERED);

  public static DescribedGraph of(byte[] description) {
    ByteBuffer key = ByteBuffer.wrap(description);
    DescribedGraph known = RECENT.get(key);
    if (known == null) {
      known =
          new DescribedGraph(
              new JobGraph(Json.read(description, FieldDescription.class)),
              new Digest().add(description).finish(),
              Json.hasOnlyKnownKeys(description, FieldDescription.class));
      if (description.length <= LARGEST_REMEMBERED_BYTES) {
        RECENT.put(key, known);
      }
    }
    return known;
  }

  /** For a field that has data and no description. */
  public static DescribedGraph implied(String field, List<String> layers) {
    FieldDescription description = FieldDescription.implied(field, layers);
    return new DescribedGraph(
        of(Json.write(description)).graph(),
        Digest.ofJson(description.layers().stream().map(LayerDescription::id).toList()),
        true);
  }
}
