package org.windrow.messaging.compute;

import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.Threads;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.model.InputException;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Screened;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.plan.Job;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Plan;

/** The loop of every computing service: find what is stale, compute it aside, publish it whole. */
public final class StageRunner implements Subscription.Observer, AutoCloseable {
  private static final Logger LOG = Logger.getLogger(StageRunner.class);
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(250);

  /** After this a computation goes on, but holds up no other live field. */
  private static final Duration LONGEST_TURN = Duration.ofSeconds(5);

  private static final int PROGRESS_STEP_PERCENT = 5;
  private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

  private final Cluster cluster;
  private final Subscription subscription;
  private final FieldCache cache;
  private final Stage stage;
  private final Duration timeLimit;
  private final LiveTurns turns;
  private final Publisher publisher;
  private final WorkQueue queue;
  private final ExecutorService computers;
  private final LivePacing pacing = new LivePacing(Clock.systemUTC());
  private final String process = UUID.randomUUID().toString();

  public StageRunner(
      Cluster cluster,
      Subscription subscription,
      Stage stage,
      int workers,
      Duration timeLimit,
      LiveTurns turns) {
    this.turns = turns;
    this.cluster = cluster;
    this.subscription = subscription;
    this.stage = stage;
    this.timeLimit = timeLimit;
    cache = subscription.cache();
    publisher = new Publisher(cluster, subscription, workers);
    computers =
        Executors.newCachedThreadPool(Threads.named(subscription.service().label() + "-compute"));
    computers.execute(publisher::open);
    queue = new WorkQueue(subscription.service().label() + "-worker", workers, this::tryStep);
    subscription.observe(this);
  }

  @Override
  public void changed(String field) {
    queue.mark(field);
  }

  @Override
  public void arrived(String field, LiveBatch batch, Outbox outbox) {
    RecordKey key = Screened.key(field, batch.layer());
    if (batch.clear()) {
      outbox.add(Topic.READINGS_SCREENED, key, "chunk", Screened.clearing());
      return;
    }
    new Plan(
            cache
                .description(field)
                .orElseGet(() -> FieldDescription.implied(field, List.of(batch.layer()))))
        .job(Names.cleaning(batch.layer()))
        .flatMap(job -> stage.screen(job.task(), batch.readings()))
        .ifPresent(
            table ->
                Chunks.cut(table)
                    .forEach(chunk -> outbox.add(Topic.READINGS_SCREENED, key, "chunk", chunk)));
  }

  private void tryStep(String field) {
    boolean queued = false;
    try {
      queued = step(field);
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Thread.currentThread().isInterrupted()) {
        return;
      }
      LOG.warnf("%s: will try again after: %s", field, InputException.describe(e));
      queue.markLater(field, RETRY_AFTER);
    } finally {
      if (!queued) {
        turns.leave(turn(field));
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
      return false;
    }
    Outbox bookkeeping = outbox();
    Agenda agenda = new Agenda(field, subscription.service(), cache, stage, process, bookkeeping);
    publisher.publish(
        field,
        bookkeeping,
        () ->
            cache.statuses(field).keySet().stream()
                .allMatch(name -> isUntouched(field, name, agenda)));
    List<Duration> delays = new ArrayList<>();
    for (Agenda.Due due : agenda.due()) {
      OptionalLong computed = due.onlyGrownFrom();
      Duration delay =
          computed.isEmpty()
              ? Duration.ZERO
              : pacing.delay(
                  field + "/" + due.job().name(),
                  computed.getAsLong(),
                  due.live().orElseThrow().readings());
      if (!delay.isZero()) {
        delays.add(delay);
        continue;
      }
      if (agenda.isLive(due) && !turns.tryStart(turn(field), () -> queue.mark(field))) {
        return true;
      }
      Optional<Supplier<Inputs>> inputs = InputLoader.load(cache, field, agenda.progress(), due);
      if (inputs.isPresent()) {
        compute(
                field,
                due,
                inputs.get(),
                share ->
                    publisher.publish(
                        field,
                        outbox()
                            .status(
                                new Status(
                                    field,
                                    due.job().name(),
                                    due.job().topic(),
                                    Status.State.PENDING,
                                    due.status().map(Status::outcome).orElse(null),
                                    share)),
                        () -> isUntouched(field, due.job().name(), agenda)))
            .ifPresent(
                result ->
                    publisher.publish(
                        field, result, () -> isUntouched(field, due.job().name(), agenda)));
        return false;
      }
      turns.leave(turn(field));
    }
    if (!delays.isEmpty()) {
      queue.markLater(field, Collections.min(delays));
    }
    return false;
  }

  /** False if another replica has owned the field meanwhile and published this result. */
  private boolean isUntouched(String field, String name, Agenda agenda) {
    Optional<Status> now = Optional.ofNullable(cache.statuses(field).get(name));
    return now.filter(status -> !subscription.service().computes(status.topic())).isPresent()
        || now.map(Status::outcome).equals(agenda.progress().last(name));
  }

  /** The records of the outcome; empty if the job was superseded while it ran. */
  private Optional<Outbox> compute(
      String field, Agenda.Due due, Supplier<Inputs> inputs, DoubleConsumer report) {
    Job job = due.job();
    AtomicInteger percent = new AtomicInteger();
    int reported = 0;
    long started = System.nanoTime();
    Future<Outbox> result =
        computers.submit(
            () -> {
              Outbox outbox = outbox();
              Chunks.Encoded document =
                  Chunks.encode(
                      field,
                      job.name(),
                      due.basis().inputs(),
                      stage.compute(
                          job.task(),
                          inputs.get(),
                          share -> percent.accumulateAndGet((int) (100 * share), Math::max)));
              Status.Stored stored =
                  outbox.update(job.topic(), document, due.status().flatMap(Status::stored));
              return outbox.status(
                  new Status(
                      field,
                      job.name(),
                      job.topic(),
                      Status.State.DONE,
                      new Status.Outcome(due.basis(), stored, null, null)));
            });
    try {
      while (System.nanoTime() - started < timeLimit.toNanos()) {
        try {
          Outbox outbox = result.get(WATCH_INTERVAL.toMillis(), TimeUnit.MILLISECONDS);
          LOG.infof(
              "%s: %s computed in %d ms",
              field, job.name(), TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - started));
          return Optional.of(outbox);
        } catch (TimeoutException e) {
          if (System.nanoTime() - started > LONGEST_TURN.toNanos()) {
            turns.leave(turn(field));
          }
          if (isSuperseded(field, job)) {
            return Optional.empty();
          }
          if (percent.get() >= reported + PROGRESS_STEP_PERCENT) {
            reported = percent.get();
            report.accept(reported / 100.0);
          }
        }
      }
      return Optional.of(
          failure(
              field,
              due,
              "it took longer than the limit of "
                  + timeLimit.toSeconds()
                  + " s; use coarser settings, or raise windrow.compute-time-limit",
              process));
    } catch (ExecutionException e) {
      return e.getCause() instanceof CancellationException
          ? Optional.empty()
          : Optional.of(failure(field, due, requireNonNullElse(e.getCause(), e)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } finally {
      result.cancel(true);
      turns.leave(turn(field));
      pacing.computed(field + "/" + job.name(), Duration.ofNanos(System.nanoTime() - started));
    }
  }

  /** New inputs alone cancel nothing, or a layer that keeps growing would never have a result. */
  private boolean isSuperseded(String field, Job job) {
    return subscription.ownership().isLost(cluster.partitionOf(field))
        || !cache
            .progress(field)
            .plan()
            .job(job.name())
            .map(Job::settings)
            .equals(Optional.of(job.settings()));
  }

  private Outbox failure(String field, Agenda.Due due, Throwable cause) {
    if (cause instanceof InputException) {
      return failure(field, due, InputException.describe(cause), null);
    }
    if (cause instanceof OutOfMemoryError) {
      return failure(
          field,
          due,
          "the service ran out of memory; use a larger cellSize, or give the service more heap and"
              + " restart it",
          process);
    }
    LOG.errorf(cause, "%s: %s failed", field, due.job().name());
    return failure(
        field,
        due,
        "a fault in Windrow stopped this result; the "
            + subscription.service().label()
            + " service's log has the details",
        process);
  }

  private Outbox failure(String field, Agenda.Due due, String error, @Nullable String gaveUp) {
    LOG.infof("%s: %s failed: %s", field, due.job().name(), error);
    Outbox outbox = outbox();
    due.status().ifPresent(outbox::withdraw);
    return outbox.status(
        new Status(
            field,
            due.job().name(),
            due.job().topic(),
            Status.State.FAILED,
            new Status.Outcome(due.basis(), null, error, gaveUp)));
  }

  private Outbox outbox() {
    return new Outbox(cluster, subscription.service());
  }

  @Override
  public void close() {
    queue.close();
    Threads.stop(computers);
    publisher.close();
  }
}
