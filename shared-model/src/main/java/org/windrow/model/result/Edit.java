package org.windrow.model.result;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.text.Labelled;

/**
 * What one editor wants a field to be, and what they began from.
 *
 * @param files those that go with it, by the names of their parts. Each has the revision that it
 *     would be stored under, or an empty text if that is not known.
 * @param base without it, the edit adds to the field and replaces the entries that it names
 * @param prefer whose version is taken in a conflict; the editor's by default
 * @param restore whether to put back what the edit names and someone else has removed
 */
public record Edit(
    JsonNode description,
    Map<String, String> files,
    @Nullable Version base,
    @Nullable Side prefer,
    boolean restore) {
  public Edit {
    files = requireNonNullElse(files, Map.of());
  }

  /** A field at one time. {@code uploads} are as its status has them. */
  public record Version(JsonNode description, Map<String, String> uploads) {
    public Version {
      uploads = requireNonNullElse(uploads, Map.of());
    }
  }

  /** The editor, or whoever else has changed the field. */
  public enum Side implements Labelled {
    MINE,
    THEIRS
  }
}
