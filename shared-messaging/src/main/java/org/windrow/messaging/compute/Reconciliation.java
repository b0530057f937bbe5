package org.windrow.messaging.compute;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.LiveMarks;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.job.Drawings;
import org.windrow.model.job.EarlyVerdict;
import org.windrow.model.job.ForegoneOutcome;
import org.windrow.model.job.Job;
import org.windrow.model.job.Progress;
import org.windrow.model.json.Digest;
import org.windrow.text.Decimals;
import org.windrow.wording.Wording;

/** What one service has to do about one field, as its cache stands. */
final class Reconciliation {
  private static final String LIVE_OFFSET = "liveOffset";
  private static final String MEMBERS = "members";

  /**
   * A job whose inputs are ready and whose last outcome, if any, is out of date. {@code settled}
   * makes the status of a new one.
   */
  record Due(
      Job job,
      Status.Basis basis,
      Optional<Status> status,
      Map<String, String> context,
      Optional<LiveMarks.Mark> live,
      List<Manifest> members,
      Wording words,
      Function<Status.Outcome, Status> settled) {
    /** The live readings behind the last outcome, if nothing but their number has changed since. */
    OptionalLong onlyGrownFrom() {
      return status
          .map(Status::outcome)
          .map(Status.Outcome::basis)
          .filter(last -> live.isPresent() && withoutMark(last).equals(withoutMark(basis)))
          .stream()
          .mapToLong(last -> local(last, Status.LIVE_READINGS))
          .findFirst();
    }
  }

  private static long local(Status.Basis basis, String key) {
    return (long) Decimals.parse(basis.local().getOrDefault(key, "0")).orElse(0);
  }

  private static Status.Basis withoutMark(Status.Basis basis) {
    Map<String, String> local = new TreeMap<>(basis.local());
    local.keySet().removeAll(Set.of(Status.LIVE_READINGS, LIVE_OFFSET));
    return new Status.Basis(basis.settings(), basis.inputs(), local, basis.methodVersion());
  }

  private final String field;
  private final FieldCache cache;
  private final Stage stage;
  private final String process;
  private final Progress progress;
  private final Outbox bookkeeping;
  private final Rewording rewording;
  private final Function<List<String>, List<Manifest>> estimates;
  private final List<Due> due = new ArrayList<>();

  /** None where the description has keys that this release would ignore. */
  private final Status.@Nullable Confirmation confirmation;

  /**
   * Sent last, so that no reader takes the list of this service's results for whole before it is.
   */
  private final List<Status> confirmed = new ArrayList<>();

  /**
   * Adds to {@code bookkeeping} every change that needs no computing. {@code estimates} gives those
   * of other fields.
   */
  Reconciliation(
      String field,
      Service service,
      FieldCache cache,
      Stage stage,
      String process,
      Outbox bookkeeping,
      Rewording rewording,
      Function<List<String>, List<Manifest>> estimates) {
    this.estimates = estimates;
    this.field = field;
    this.cache = cache;
    this.stage = stage;
    this.process = process;
    this.bookkeeping = bookkeeping;
    this.rewording = rewording;
    progress = cache.fields().progress(field, service);
    confirmation = cache.fields().knowsEveryKeyOf(field) ? progress.confirmation() : null;
    Set<String> wanted = new HashSet<>();
    for (Job job : progress.jobs()) {
      if (service.computes(job.topic(), job.name())) {
        wanted.add(job.name());
        review(job);
      }
    }
    for (String layer : cache.live().marks().layers(field)) {
      if (!wanted.contains(Names.cleaning(layer))
          && !HarvestLayers.of(progress.graph().field(), layer).isShared()) {
        wanted.add(Names.cleaning(layer));
        reportUnlisted(layer);
      }
    }
    progress.statuses().values().stream()
        .filter(
            status ->
                service.computes(status.topic(), status.name()) && !wanted.contains(status.name()))
        .forEach(bookkeeping::remove);
    confirmed.forEach(bookkeeping::status);
    due.removeIf(next -> EarlyVerdict.holdsBack(next.job(), progress));
    if (due.size() > 1) {
      due.sort(Comparator.comparing(Due::job, EarlyVerdict.first(progress.graph())));
    }
  }

  List<Due> due() {
    return due;
  }

  /** Whether the job comes from live readings, at first or second hand. */
  boolean isLive(Due job) {
    return job.live().isPresent()
        || job.job().inputs().stream().anyMatch(input -> comesFromLive(input.name()));
  }

  private boolean comesFromLive(String name) {
    return progress
            .last(name)
            .filter(outcome -> outcome.basis().local().containsKey(Status.LIVE_READINGS))
            .isPresent()
        || progress.graph().job(name).stream()
            .flatMap(job -> job.inputs().stream())
            .anyMatch(input -> comesFromLive(input.name()));
  }

  boolean readsOtherFields() {
    return progress.jobs().stream().anyMatch(job -> !job.task().otherFields().isEmpty());
  }

  Progress progress() {
    return progress;
  }

  private void review(Job job) {
    Optional<Drawings.Copy> copy = Drawings.dueCopy(job, progress);
    if (copy.isPresent()) {
      // The copy's status has the field reviewed again, as does a manifest that is still to come.
      cache.fields().encoded(copy.get().from()).ifPresent(plots -> publish(copy.get(), plots));
      return;
    }
    Optional<Status> status = Optional.ofNullable(progress.statuses().get(job.name()));
    Optional<Status.Outcome> last = status.map(Status::outcome);
    Optional<Map<String, String>> inputs = progress.inputRevisions(job);
    Status.State state = Status.State.PENDING;
    if (job.isKept() && progress.isDone(job.name())) {
      state = Status.State.DONE;
    } else if (inputs.isPresent()) {
      Due next = next(job, inputs.get(), status);
      if (last.isPresent()
          && (last.get().basis().equals(next.basis())
              || hasOnlyLaterHarvestsGrown(next, last.get()))
          && process.equals(requireNonNullElse(last.get().gaveUp(), process))) {
        state = last.get().state();
      } else {
        Optional<Status.Outcome> foregone =
            ForegoneOutcome.of(job, next.basis(), progress, next.live().isPresent());
        if (foregone.isPresent()) {
          status.ifPresent(bookkeeping::withdraw);
          confirmed.add(next.settled().apply(foregone.get()));
          return;
        }
        due.add(next);
      }
    } else {
      EarlyVerdict.inputs(job, progress).ifPresent(known -> due.add(0, early(job, known, status)));
    }
    Status.Outcome current = progress.current(job.name()).orElse(null);
    if (current != null) {
      // One that is due gets its new words as it is computed.
      Status fresh =
          confirm(
              job,
              state,
              state == Status.State.PENDING
                  ? current
                  : rewording.apply(
                      field, job, current, progress.graph().field().wording(), bookkeeping));
      if (status.filter(stored -> isAlike(stored, fresh)).isEmpty()) {
        confirmed.add(fresh);
      }
    } else if (status.isEmpty() || status.get().state() != state) {
      bookkeeping.status(new Status(field, job.name(), job.topic(), state, last.orElse(null)));
    }
  }

  private void publish(Drawings.Copy copy, Chunks.Encoded plots) {
    Topic topic = copy.from().topic();
    Wording words = progress.graph().field().wording();
    Status.Stored stored =
        bookkeeping.replace(
            topic,
            plots.named(copy.to()).worded(words),
            progress.last(copy.to()).map(Status.Outcome::stored));
    Status.Outcome outcome =
        Status.Outcome.of(requireNonNull(copy.from().outcome()).basis(), stored)
            .wordedIn(words, System.currentTimeMillis());
    bookkeeping.status(new Status(field, copy.to(), topic, Status.State.DONE, outcome));
  }

  /**
   * Last year's layer is not computed again for each batch of this year's, which shares its log.
   */
  private boolean hasOnlyLaterHarvestsGrown(Due next, Status.Outcome last) {
    Long until = last.sorting() == null ? null : last.sorting().until();
    OptionalLong computed = next.onlyGrownFrom();
    if (until == null || computed.isEmpty()) {
      return false;
    }
    List<String> logs = next.job().task().liveLayers();
    long later =
        cache
            .live()
            .countLater(field, logs.get(logs.size() - 1), local(last.basis(), LIVE_OFFSET), until);
    return later > 0 && computed.getAsLong() + later == next.live().orElseThrow().readings();
  }

  /** Up to when the job would hold the live readings, at first or second hand. */
  private @Nullable Long asOf(Job job, boolean readsLive) {
    return readsLive
        ? Long.valueOf(System.currentTimeMillis())
        : job.inputs().stream()
            .flatMap(input -> progress.last(input.name()).map(Status.Outcome::asOf).stream())
            .max(Long::compare)
            .orElse(null);
  }

  private static boolean isAlike(Status one, Status other) {
    return one.state() == other.state()
        && Objects.equals(one.outcome(), other.outcome())
        && Objects.equals(one.confirmed(), other.confirmed());
  }

  private Status confirm(Job job, Status.State state, Status.Outcome outcome) {
    return new Status(field, job.name(), job.topic(), state, outcome, null, confirmation);
  }

  private Due early(Job job, Map<String, String> inputs, Optional<Status> status) {
    Map<String, String> context = Map.of(EarlyVerdict.UNCHECKED, "true");
    Long asOf = asOf(job, false);
    return new Due(
        job,
        new Status.Basis(
            progress.graph().settings(job), inputs, context, stage.methodVersion(job.task())),
        status,
        context,
        Optional.empty(),
        List.of(),
        progress.graph().field().wording(),
        outcome ->
            new Status(field, job.name(), job.topic(), Status.State.PENDING, outcome.asOf(asOf)));
  }

  private Due next(Job job, Map<String, String> inputs, Optional<Status> status) {
    Map<String, String> context = stage.context(job, progress, cache.fields());
    Optional<LiveMarks.Mark> live = cache.live().marks().of(field, job.task().liveLayers());
    Long asOf = asOf(job, live.isPresent());
    Map<String, String> local = new TreeMap<>(context);
    if (live.isPresent()) {
      local.put(Status.LIVE_READINGS, Long.toString(live.get().readings()));
      local.put(LIVE_OFFSET, Long.toString(live.get().lastOffset()));
    }
    List<String> others = job.task().otherFields();
    List<Manifest> members = others.isEmpty() ? List.of() : estimates.apply(others);
    if (!others.isEmpty()) {
      local.put(
          MEMBERS,
          Digest.ofJson(
              members.stream()
                  .map(member -> List.of(member.field(), member.name(), member.revision()))
                  .toList()));
    }
    return new Due(
        job,
        new Status.Basis(
            progress.graph().settings(job), inputs, local, stage.methodVersion(job.task())),
        status,
        context,
        live,
        members,
        progress.graph().field().wording(),
        outcome -> confirm(job, outcome.state(), outcome.asOf(asOf)));
  }

  private void reportUnlisted(String layer) {
    Status.Outcome outcome =
        Status.Outcome.failed(
            new Status.Basis(Status.UNLISTED, Map.of(), Map.of(), 0),
            Fact.of("status.unlisted", "layer", layer),
            progress.graph().field().wording());
    if (!progress.last(Names.cleaning(layer)).equals(Optional.of(outcome))) {
      Optional.ofNullable(progress.statuses().get(Names.cleaning(layer)))
          .ifPresent(bookkeeping::withdraw);
      bookkeeping.status(
          new Status(field, Names.cleaning(layer), Topic.LAYERS_CLEANED, outcome.state(), outcome));
    }
  }
}
