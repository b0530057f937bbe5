package org.windrow.messaging.compute;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadFactory;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.LiveMarks;
import org.windrow.messaging.cache.PoolMembers;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.observe.Meters;
import org.windrow.messaging.observe.Tracing;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.data.Names;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Status;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Drawings;
import org.windrow.model.job.Job;

/** The loop of every computing service: find what is stale, compute it aside, publish it whole. */
public final class StageRunner implements Subscription.Observer, AutoCloseable {
  private static final Logger LOG = Logger.getLogger(StageRunner.class);

  /** After this a computation goes on, but holds up no other live field. */
  private static final Duration LONGEST_TURN = Duration.ofSeconds(5);

  private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

  private final Cluster cluster;
  private final Subscription subscription;
  private final FieldCache cache;
  private final Stage stage;
  private final Computation.ServiceContext context;
  private final LiveJobLimiter liveJobs;
  private final @Nullable PoolMembers members;
  private final Publisher publisher;
  private final Rewording rewording;
  private final WorkQueue queue;
  private final Thread opener;
  private final LivePacing pacing;

  /** Fields with work to do that wait for a turn or for another try. */
  private final Set<String> held = ConcurrentHashMap.newKeySet();

  private final String process = UUID.randomUUID().toString();

  /** Only a service that computes pools has {@code members}. */
  public StageRunner(
      Cluster cluster,
      Subscription subscription,
      Stage stage,
      int workers,
      Duration timeLimit,
      LiveJobLimiter liveJobs,
      Duration liveRefresh,
      @Nullable PoolMembers members) {
    pacing = new LivePacing(Clock.systemUTC(), liveRefresh);
    this.members = members;
    this.liveJobs = liveJobs;
    this.cluster = cluster;
    this.subscription = subscription;
    this.stage = stage;

    cache = subscription.cache();
    // One more than there are workers, for the small job that passes large ones.
    publisher = new Publisher(cluster, subscription, subscription.service().label(), workers + 1);
    rewording = new Rewording(cluster, Clock.systemUTC());
    ThreadFactory computers = Threads.named(subscription.service().label() + "-compute");
    context =
        new Computation.ServiceContext(
            subscription.service(),
            stage,
            computers,
            timeLimit,
            process,
            this::outbox,
            ConcurrentHashMap.newKeySet());
    opener = computers.newThread(publisher::open);
    opener.start();
    queue = new WorkQueue(subscription.service().label() + "-worker", workers, this::tryStep);
    Meters.faults(subscription.service(), 0);
    Meters.backlogFields(
        subscription.service(),
        () -> Stream.concat(queue.fields().stream(), held.stream()).distinct().count());
    subscription.observe(this);
  }

  @Override
  public void changed(String field) {
    queue.mark(field);
  }

  @Override
  public void arrived(String field, long offset, LiveBatch batch, Outbox outbox) {
    pacing.arrived(batch.readings().size());
  }

  @Override
  public void restored(String field) {
    queue.review(field);
  }

  private void tryStep(String field) {
    boolean queued = false;
    try {
      queued = step(field);
      if (queued) {
        held.add(field);
      } else {
        held.remove(field);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Thread.currentThread().isInterrupted()) {
        return;
      }
      LOG.warnf("%s: will try again after: %s", field, InputException.describe(e));
      held.add(field);
      queue.markLater(field, RETRY_AFTER);
    } finally {
      if (!queued) {
        liveJobs.leave(turn(field));
      }
    }
  }

  private String turn(String field) {
    return subscription.service().label() + "/" + field;
  }

  /**
   * Computes at most one result, whose status then marks the field again. True if it waits for a
   * turn.
   */
  private boolean step(String field) {
    if (!publisher.isCaughtUp(field)) {
      if (members != null && subscription.ownership().isLost(cluster.partitionOf(field))) {
        members.stopFollowing(field);
      }
      return false;
    }
    Outbox bookkeeping = outbox();
    Reconciliation reconciliation =
        new Reconciliation(
            field,
            subscription.service(),
            cache,
            stage,
            process,
            bookkeeping,
            rewording,
            others -> requireNonNull(members).follow(field, others, () -> queue.mark(field)));
    if (members != null && !reconciliation.readsOtherFields()) {
      members.stopFollowing(field);
    }
    publisher.publish(
        field,
        bookkeeping,
        () ->
            cache.fields().statuses(field).keySet().stream()
                .allMatch(name -> isUntouched(field, name, reconciliation)));
    List<Duration> delays = new ArrayList<>();
    for (Reconciliation.Due due : reconciliation.due()) {
      OptionalLong computed = due.onlyGrownFrom();
      Duration delay =
          computed.isEmpty()
              ? Duration.ZERO
              : pacing.delay(
                  field + "/" + due.job().name(),
                  computed.getAsLong(),
                  due.live().orElseThrow().readings(),
                  () -> reconciliation.progress().isBeingPassedOn(due.job().name()));
      if (!delay.isZero()) {
        delays.add(delay);
        continue;
      }
      Optional<InputLoader.Found> found =
          InputLoader.find(cache, field, reconciliation.progress(), due);
      if (found.isEmpty()) {
        continue;
      }
      boolean large = found.get().size().isLarge();
      if (reconciliation.isLive(due)
          && !liveJobs.tryStart(turn(field), large, () -> queue.mark(field))) {
        return true;
      }
      if (large && !queue.tryLarge(field)) {
        return false;
      }
      computeAndPublish(field, reconciliation, due, found.get());
      return false;
    }
    if (!delays.isEmpty()) {
      queue.markLater(field, Collections.min(delays));
    }
    return false;
  }

  private void computeAndPublish(
      String field,
      Reconciliation reconciliation,
      Reconciliation.Due due,
      InputLoader.Found found) {
    Job job = due.job();
    long started = System.nanoTime();
    long countedUntil = Long.MAX_VALUE;
    Watch watch = new Watch(field, job, reconciliation);
    try (Tracing step = Tracing.step(Names.kind(job.name()), field, parentTrace(field, due))) {
      Computation computation =
          new Computation(field, due, step.with("result", job.name()), context);
      Optional<Outbox> outcome =
          Computation.fits(found.size())
              ? computation.run(found.inputs(), found.size(), watch)
              : Optional.of(computation.outOfMemory());
      // A longer wait to publish is Kafka being away, for which the layer must not rest as well.
      countedUntil = System.nanoTime() + LONGEST_TURN.toNanos();
      outcome.ifPresent(watch::publish);
    } finally {
      liveJobs.leave(turn(field));
      pacing.computed(
          field + "/" + job.name(),
          Duration.ofNanos(Math.min(System.nanoTime(), countedUntil) - started));
    }
  }

  /** A service that exports no spans still hands the trace on to those that do. */
  private @Nullable String parentTrace(String field, Reconciliation.Due due) {
    return due.live()
        .map(LiveMarks.Mark::trace)
        .or(() -> cache.fields().trace(field, due.job().inputs()))
        .orElse(null);
  }

  /** False if another replica has owned the field meanwhile and published this result. */
  private boolean isUntouched(String field, String name, Reconciliation reconciliation) {
    Optional<Status> now = Optional.ofNullable(cache.fields().statuses(field).get(name));
    return now.filter(status -> !subscription.service().computes(status.topic(), name)).isPresent()
        || now.map(Status::outcome).equals(reconciliation.progress().last(name));
  }

  private final class Watch implements Computation.Watch {
    private final String field;
    private final Job job;
    private final Reconciliation reconciliation;

    Watch(String field, Job job, Reconciliation reconciliation) {
      this.field = field;
      this.job = job;
      this.reconciliation = reconciliation;
    }

    /** New inputs alone cancel nothing, or a layer that keeps growing would never have a result. */
    @Override
    public boolean isWanted() {
      return !subscription.ownership().isLost(cluster.partitionOf(field))
          && cache
              .fields()
              .progress(field)
              .graph()
              .job(job.name())
              .map(Job::settings)
              .equals(Optional.of(reconciliation.progress().graph().settings(job)));
    }

    @Override
    public void ranFor(Duration time) {
      if (time.compareTo(LONGEST_TURN) > 0) {
        liveJobs.leave(turn(field));
      }
    }

    @Override
    public void provedLarge() {
      queue.provedLarge(field);
      liveJobs.leave(turn(field));
    }

    @Override
    public void publish(Outbox outbox) {
      publisher.publish(
          field,
          outbox,
          () ->
              isUntouched(field, job.name(), reconciliation)
                  && Drawings.areOnPresentShapes(
                      job, reconciliation.progress(), () -> cache.fields().progress(field)));
    }
  }

  private Outbox outbox() {
    return new Outbox(cluster, subscription.service());
  }

  @Override
  public void close() {
    queue.close();
    opener.interrupt();
    publisher.close();
    rewording.close();
  }
}
