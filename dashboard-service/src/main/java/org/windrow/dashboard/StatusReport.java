package org.windrow.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.windrow.dashboard.export.Exports;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.event.LiveSorting;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.job.FieldStore;
import org.windrow.model.job.Job;
import org.windrow.model.job.Progress;
import org.windrow.model.result.FieldStatus;
import org.windrow.wording.Wording;

/** Says where a field stands. A result is done only if it is current and can be fetched here. */
final class StatusReport {
  private final FieldStore cache;
  private final String field;
  private final Wording words;
  private final Progress progress;

  private StatusReport(FieldStore cache, String field, Wording words) {
    this.words = words;
    this.cache = cache;
    this.field = field;
    progress = cache.progress(field);
  }

  /** Of the results whose names are to be shown; empty if nothing is known of the field. */
  static Optional<FieldStatus> of(
      FieldStore cache, String field, Wording words, Predicate<String> shown) {
    StatusReport report = new StatusReport(cache, field, words);
    return report.progress.statuses().isEmpty() && cache.description(field).isEmpty()
        ? Optional.empty()
        : Optional.of(report.status(shown));
  }

  private FieldStatus status(Predicate<String> shown) {
    Map<String, FieldStatus.Result> results = new LinkedHashMap<>();
    progress.jobs().stream()
        .filter(job -> shown.test(job.name()) && !progress.isUnknownToItsService(job))
        .forEach(job -> results.put(job.name(), withLive(job, result(job), results)));
    Map<String, String> uploads = new TreeMap<>();
    for (Status status : progress.statuses().values()) {
      if (status.topic() == Topic.FILES) {
        status.stored().ifPresent(stored -> uploads.put(status.name(), stored.revision()));
      }
      Status.Outcome outcome = status.outcome();
      if (outcome != null && outcome.basis().settings().equals(Status.UNLISTED)) {
        results.putIfAbsent(
            status.name(),
            new FieldStatus.Result(
                FieldStatus.State.SKIPPED,
                false,
                null,
                error(outcome),
                outcome.fact(),
                outcome.questions(),
                null,
                Map.of(),
                List.of()));
      }
    }
    return FieldStatus.of(field, progress.graph().field().revision(), uploads, results);
  }

  /** The stored words stand where this release has none for the fact. */
  private @Nullable String error(Status.Outcome outcome) {
    Fact fact = outcome.fact();
    return fact != null && words.knows(fact.kind()) ? words.say(fact) : outcome.error();
  }

  private FieldStatus.Result result(Job job) {
    boolean hasFiles = Service.DASHBOARD.reads().contains(job.topic());
    Optional<Manifest> manifest =
        hasFiles ? cache.manifest(job.topic(), field, job.name()) : Optional.empty();
    List<String> files =
        manifest.stream()
            .flatMap(found -> Exports.of(found, progress.graph().field()).stream())
            .map(export -> Names.path(job.name(), export.name()))
            .toList();
    Status status = progress.statuses().get(job.name());
    Status.Outcome outcome = progress.current(job.name()).orElse(null);
    String served = manifest.map(Manifest::revision).orElse(null);
    FieldStatus.Result pending =
        new FieldStatus.Result(
            FieldStatus.State.PENDING,
            false,
            status == null ? null : status.progress(),
            null,
            null,
            null,
            served,
            Map.of(),
            files);
    if (status == null || outcome == null || status.state() != outcome.state()) {
      return pending;
    }
    String revision = status.stored().map(Status.Stored::revision).orElse(null);
    if (hasFiles && !Objects.equals(served, revision)) {
      return pending;
    }
    FieldStatus.State state =
        switch (outcome.state()) {
          case DONE -> FieldStatus.State.DONE;
          case FAILED -> job.required() ? FieldStatus.State.FAILED : FieldStatus.State.SKIPPED;
          case PENDING -> FieldStatus.State.PENDING;
        };
    return new FieldStatus.Result(
        state,
        state == FieldStatus.State.PENDING,
        null,
        error(outcome),
        outcome.fact(),
        outcome.questions(),
        revision,
        outcome.basis().inputs(),
        files);
  }

  /**
   * A result is as old as its live readings while it, or one of the {@code earlier} that it rests
   * on, is pending.
   */
  private FieldStatus.Result withLive(
      Job job, FieldStatus.Result result, Map<String, FieldStatus.Result> earlier) {
    Status.Outcome last = progress.last(job.name()).orElse(null);
    if (last == null) {
      return result;
    }
    Long asOf = last.asOf();
    boolean behind =
        (result.state() == FieldStatus.State.PENDING && !result.awaitingData())
            || job.inputs().stream()
                .map(input -> earlier.get(input.name()))
                .anyMatch(input -> input != null && input.ageSeconds() != null);
    return result.withLive(
        job.task().liveLayers().isEmpty()
            ? null
            : cache
                .manifest(job.topic(), field, job.name())
                .map(found -> found.summary().get("badLines"))
                .map(JsonNode::intValue)
                .orElse(null),
        Optional.ofNullable(last.sorting())
            .map(LiveSorting::unplaced)
            .filter(count -> count > 0)
            .orElse(null),
        behind && asOf != null ? Math.max(0, (System.currentTimeMillis() - asOf) / 1000) : null);
  }
}
