package org.windrow.messaging.compute;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.event.Extent;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.LiveSorting;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.Drawings;
import org.windrow.model.job.FieldStore;
import org.windrow.model.job.Job;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Progress;
import org.windrow.model.job.Task;

/** What a service computes. The loop around it decides when, and publishes the result. */
public interface Stage {
  /**
   * Computes one result, from nothing but its arguments.
   *
   * @throws InputException if the data do not allow it; the message becomes the result's status
   */
  Document compute(Task task, Inputs inputs);

  /**
   * As {@link #compute(Task, Inputs)}, for a stage that can tell, from any thread, what share is
   * done.
   */
  default Document compute(Task task, Inputs inputs, DoubleConsumer progress) {
    return compute(task, inputs);
  }

  /**
   * A job that is ready to run.
   *
   * @param sorting is published even if the rest fails
   * @param compute takes a listener to its progress, and gives nothing if there proved to be no
   *     data
   */
  record Prepared(LiveSorting sorting, Function<DoubleConsumer, Optional<Document>> compute) {}

  /** For a stage that must first pick its own readings from the live ones. */
  default Prepared prepare(Task task, Inputs inputs) {
    return new Prepared(LiveSorting.NONE, progress -> Optional.of(compute(task, inputs, progress)));
  }

  /** Raise this when a release computes other results, and stored ones will be computed again. */
  default int methodVersion(Task task) {
    return 1;
  }

  /** Facts from elsewhere in the field that the task depends on. A change makes it stale. */
  default Map<String, String> context(
      Task task, FieldDescription field, Function<String, Optional<JsonNode>> summaries) {
    return Map.of();
  }

  /** Where the file lies that a result was read from, for the result's status. */
  default Optional<Extent> extent(Document result) {
    return Optional.empty();
  }

  /** The whole context of a job. */
  default Map<String, String> context(Job job, Progress progress, FieldStore results) {
    JobGraph graph = progress.graph();
    return job.isKept()
        ? Drawings.context(job, progress)
        : context(job.task(), graph.field(), name -> results.summary(graph, name));
  }

  /** A provisional verdict on live readings, published at once. */
  default Optional<Table> screen(Task task, List<LiveReading> readings) {
    return Optional.empty();
  }
}
