package org.windrow.model.event;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Required;
import org.windrow.wording.Summaries;
import org.windrow.wording.Wording;

/**
 * Announces a whole document, after all its chunks.
 *
 * @param revision a hash of the content
 * @param set tells this publication's chunks from those of any other
 * @param inputs the revisions that the document came from, by name
 */
public record Manifest(
    String field,
    String name,
    String revision,
    String set,
    Map<String, String> inputs,
    JsonNode summary,
    List<Entry> parts) {
  /**
   * A part, which lies in {@code chunks} chunks from number {@code firstChunk}. A table has
   * columns.
   */
  public record Entry(
      String name, String revision, int firstChunk, int chunks, @Nullable List<String> columns) {
    public Entry {
      Required.keys("name, revision", name, revision);
      if (!name.matches("\\w[\\w.-]*") || firstChunk < 0 || chunks < 1) {
        throw InputException.of("status.part");
      }
    }
  }

  public Manifest {
    Required.keys(
        "field, name, revision, set, inputs, summary, parts",
        field,
        name,
        revision,
        set,
        inputs,
        summary,
        parts);
  }

  /** With its facts in words. The revision stays, so that new words compute nothing again. */
  public Manifest worded(Wording words) {
    return new Manifest(
        field, name, revision, set, inputs, Summaries.worded(summary, words), parts);
  }

  /** Whether other units or another language could change it. */
  public boolean hasFacts() {
    return !Summaries.stated(summary).equals(summary);
  }

  /** The same content, in chunks that were published earlier. */
  public Manifest of(String earlierSet, Map<String, String> newInputs) {
    return new Manifest(field, name, revision, earlierSet, newInputs, summary, parts);
  }

  /** The same content, as another result with chunks of its own. */
  public Manifest named(String otherName) {
    return new Manifest(
        field, otherName, revision, UUID.randomUUID().toString(), inputs, summary, parts);
  }

  public Status.Stored stored() {
    Map<String, String> revisions = new TreeMap<>();
    parts.forEach(part -> revisions.put(part.name(), part.revision()));
    return new Status.Stored(
        revision, set, parts.stream().mapToInt(Entry::chunks).sum(), revisions);
  }
}
