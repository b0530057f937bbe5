package org.windrow.messaging.compute;

import static java.util.Objects.requireNonNullElse;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.messaging.observe.Meters;
import org.windrow.messaging.observe.Tracing;
import org.windrow.model.data.Document;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Extent;
import org.windrow.model.event.LiveSorting;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Failures;
import org.windrow.model.job.Job;
import org.windrow.model.runtime.Background;
import org.windrow.model.runtime.Memory;
import org.windrow.model.runtime.ScratchException;
import org.windrow.wording.Wording;

/**
 * One run of a job on a thread of its own, watched until it ends, is superseded or takes too long.
 */
final class Computation {
  private static final Logger LOG = Logger.getLogger(Computation.class);
  private static final Duration WATCH_INTERVAL = Duration.ofMillis(250);
  private static final int PROGRESS_STEP_PERCENT = 5;

  /** A job that has had a core for longer is large, whatever its input. */
  private static final Duration SMALL_TIME = Duration.ofSeconds(3);

  /**
   * Inputs are held as text and as columns at once. Trying with less would only starve other
   * fields.
   */
  private static final int LEAST_HEAP_FOR_AN_INPUT_BYTE = 3;

  /** What all of a service's computations share. {@code process} names this run of the service. */
  record ServiceContext(
      Service service,
      Stage stage,
      ThreadFactory threads,
      Duration timeLimit,
      String process,
      Supplier<Outbox> outboxes,
      Set<String> onSecondTry) {}

  /** What the job's owner is asked and told while it runs. */
  interface Watch {
    boolean isWanted();

    void ranFor(Duration time);

    void provedLarge();

    void publish(Outbox progress);
  }

  private final String field;
  private final Reconciliation.Due due;
  private final Job job;
  private final Tracing step;
  private final ServiceContext context;
  private final AtomicInteger percent = new AtomicInteger();
  private final long started = System.nanoTime();
  private volatile LiveSorting sorting = LiveSorting.NONE;
  private volatile @Nullable Extent extent;

  Computation(String field, Reconciliation.Due due, Tracing step, ServiceContext context) {
    this.field = field;
    this.due = due;
    this.step = step;
    this.context = context;
    job = due.job();
  }

  static boolean fits(InputLoader.Size size) {
    return Memory.has(LEAST_HEAP_FOR_AN_INPUT_BYTE * size.heapBytes());
  }

  /** The records of a job that filled the heap, or whose inputs do not even {@link #fits fit}. */
  Outbox outOfMemory() {
    return failure(new OutOfMemoryError());
  }

  /** The records of the outcome; empty if the job was superseded. */
  Optional<Outbox> run(Supplier<Inputs> inputs, InputLoader.Size size, Watch watch) {
    boolean lastTry = context.onSecondTry().remove(field + "/" + job.name());
    Outbox outbox = context.outboxes().get();
    Supplier<Status.Outcome> work = () -> compute(inputs, outbox);
    FutureTask<Status.Outcome> result =
        new FutureTask<>(() -> size.isLarge() ? Background.large(work) : Background.small(work));
    Thread thread = context.threads().newThread(result);

    thread.start();
    int reported = 0;
    try {
      while (elapsed().compareTo(context.timeLimit()) < 0) {
        try {
          return Optional.of(
              success(outbox, result.get(WATCH_INTERVAL.toMillis(), TimeUnit.MILLISECONDS)));
        } catch (TimeoutException e) {
          if (!watch.isWanted()) {
            return Optional.empty();
          }
          watch.ranFor(elapsed());
          if (ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId())
              > SMALL_TIME.toNanos()) {
            Background.demote(thread);
            watch.provedLarge();
          }
          if (percent.get() >= reported + PROGRESS_STEP_PERCENT) {
            reported = percent.get();
            watch.publish(
                context
                    .outboxes()
                    .get()
                    .status(
                        new Status(
                            field,
                            job.name(),
                            job.topic(),
                            Status.State.PENDING,
                            due.status().map(Status::outcome).orElse(null),
                            reported / 100.0,
                            due.status().map(Status::confirmed).orElse(null))));
          }
        }
      }
      Fact tooSlow = Fact.of("status.too-slow", "seconds", context.timeLimit().toSeconds());
      return Optional.of(
          failure(
              Status.Outcome.failed(
                  due.basis(), tooSlow, List.of(), due.words(), context.process())));
    } catch (ExecutionException e) {
      if (e.getCause() instanceof UnavailableException inputsAreInKafka) {
        throw inputsAreInKafka;
      }
      if (e.getCause() instanceof ScratchException untilThereIsRoom) {
        throw untilThereIsRoom;
      }
      // It may have been another field that filled the heap.
      if (e.getCause() instanceof OutOfMemoryError && !lastTry) {
        context.onSecondTry().add(field + "/" + job.name());
        throw new UnavailableException(job.name() + " ran out of memory", e);
      }

      return e.getCause() instanceof CancellationException
          ? Optional.empty()
          : Optional.of(failure(requireNonNullElse(e.getCause(), e)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } finally {
      result.cancel(true);
      // A cancelled job may run on for a while, and none should give way to it.
      Background.demote(thread);
    }
  }

  private Status.Outcome compute(Supplier<Inputs> inputs, Outbox outbox) {

    Stage.Prepared prepared = context.stage().prepare(job.task(), located(inputs.get()));
    sorting = prepared.sorting();
    Document document =
        prepared
            .compute()
            .apply(share -> percent.accumulateAndGet((int) (100 * share), Math::max))
            .orElse(null);
    if (document == null) {
      due.status().ifPresent(outbox::withdraw);
      return Status.Outcome.of(due.basis(), null);
    }
    context.stage().extent(document).ifPresent(lies -> extent = lies);
    Chunks.Encoded encoded =
        Chunks.encode(field, job.name(), due.basis().inputs(), document).worded(due.words());
    Status.Outcome outcome =
        Status.Outcome.of(
            due.basis(), outbox.update(job.topic(), encoded, due.status().flatMap(Status::stored)));
    return encoded.manifest().hasFacts()
        ? outcome.wordedIn(due.words(), System.currentTimeMillis())
        : outcome;
  }

  /** Live readings lie where they lie even if they cannot be cleaned. */
  private Inputs located(Inputs inputs) {
    extent = Extent.ofLive(inputs.live()).orElse(null);
    return inputs;
  }

  private Outbox success(Outbox outbox, Status.Outcome outcome) {
    Optional.ofNullable(outcome.stored())
        .ifPresent(stored -> step.with("revision", stored.revision()));
    LOG.infof("%s: %s computed in %d ms", field, job.name(), elapsed().toMillis());
    Meters.computed(context.service(), job.name(), "done", elapsed());
    return outbox.status(due.settled().apply(outcome.lying(extent).with(sorting)));
  }

  private Outbox failure(Throwable cause) {
    if (!(cause instanceof InputException || cause instanceof OutOfMemoryError)) {
      LOG.errorf(cause, "%s: %s failed", field, job.name());
    }
    return failure(
        new Failures(context.service(), context.process())
            .outcome(job.name(), due.basis(), cause, due.words()));
  }

  private Outbox failure(Status.Outcome outcome) {
    String error = Wording.DEFAULT.say(outcome.failure().orElseThrow());
    boolean refused = outcome.gaveUp() == null;
    step.fail(error);
    Meters.faults(context.service(), refused ? 0 : 1);
    LOG.infof("%s: %s failed: %s", field, job.name(), error);
    Meters.computed(context.service(), job.name(), refused ? "refused" : "fault", elapsed());
    Outbox outbox = context.outboxes().get();
    due.status().ifPresent(outbox::withdraw);
    return outbox.status(due.settled().apply(outcome.lying(extent).with(sorting)));
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - started);
  }
}
