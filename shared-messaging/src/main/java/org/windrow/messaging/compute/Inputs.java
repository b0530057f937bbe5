package org.windrow.messaging.compute;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.windrow.model.data.Document;

/**
 * What a job is computed from.
 *
 * @param documents its inputs by name, without those that have no data
 * @param live the raw records of its live layers, in the order of the log and perhaps repeated
 * @param context what {@link Stage#context} returned
 */
public record Inputs(
    Map<String, Document> documents, List<byte[]> live, Map<String, String> context) {

  public Optional<Document> find(String name) {
    return Optional.ofNullable(documents.get(name));
  }

  public Document get(String name) {
    return find(name).orElseThrow();
  }
}
