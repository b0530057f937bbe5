package org.windrow.model.job;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.data.Part;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecentTables;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;

/** Where a field's description, statuses and results are read from. */
public interface FieldStore {
  Optional<FieldDescription> description(String field);

  /** By name. */
  Map<String, Status> statuses(String field);

  /**
   * The field's plan against its statuses, as a service sees it that computes none of the results.
   */
  Progress progress(String field);

  Optional<Manifest> manifest(Topic topic, String field, String name);

  /** A part's chunks; empty if a newer revision has replaced them since the manifest was read. */
  Optional<List<byte[]>> chunks(Topic topic, Manifest manifest, Manifest.Entry part);

  /** Some parts of a result; empty if a newer revision has replaced them. */
  default Optional<Document> document(Topic topic, Manifest manifest, List<Manifest.Entry> parts) {
    Map<String, Part> joined = new HashMap<>();
    Map<Manifest.Entry, List<byte[]>> unparsed = new HashMap<>();
    for (Manifest.Entry part : parts) {
      RecentTables.find(part)
          .ifPresentOrElse(
              table -> joined.put(part.name(), table),
              () -> chunks(topic, manifest, part).ifPresent(chunks -> unparsed.put(part, chunks)));
    }
    if (joined.size() + unparsed.size() < parts.size()) {
      return Optional.empty();
    }
    unparsed.forEach((part, chunks) -> joined.put(part.name(), Chunks.join(part, chunks)));
    return Optional.of(new Document(manifest.summary(), joined));
  }

  /** A status's result as it is stored; empty if that has not arrived, or has been replaced. */
  default Optional<Chunks.Encoded> encoded(Status status) {
    Manifest manifest =
        manifest(status.topic(), status.field(), status.name())
            .filter(found -> status.stored().equals(Optional.of(found.stored())))
            .orElse(null);
    if (manifest == null) {
      return Optional.empty();
    }
    List<byte[]> all = new ArrayList<>();
    manifest.parts().forEach(part -> chunks(status.topic(), manifest, part).ifPresent(all::addAll));
    return Optional.of(new Chunks.Encoded(manifest, all))
        .filter(found -> all.size() == manifest.stored().chunks());
  }

  /** The summary of any result that the plan has. */
  default Optional<JsonNode> summary(JobGraph graph, String name) {
    return graph
        .job(name)
        .flatMap(job -> manifest(job.topic(), graph.field().id(), name))
        .map(Manifest::summary);
  }
}
