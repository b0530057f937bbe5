package org.windrow.oneoff;

import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.windrow.cleaning.CleaningStage;
import org.windrow.geostat.GeostatStage;
import org.windrow.ingest.IngestStage;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.data.Document;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.job.EarlyVerdict;
import org.windrow.model.job.Failures;
import org.windrow.model.job.ForegoneOutcome;
import org.windrow.model.job.Job;
import org.windrow.model.job.JobGraph;
import org.windrow.model.job.Progress;
import org.windrow.model.job.Task;
import org.windrow.trial.TrialStage;
import org.windrow.zoning.ZoningStage;

/**
 * Computes every job of a plan once, each as soon as its inputs are there, by the services' own
 * stages.
 */
final class JobRunner implements AutoCloseable {
  private static final int PROGRESS_STEP_PERCENT = 5;
  private static final int MOST_AT_ONCE = 4;

  /** Bytes, in the largest job. */
  private static final long HEAP_FOR_A_READING = 750;

  private final ScratchStore store;
  private final SavedPlots saved;
  private final String field;
  private final Map<Service, Stage> stages;
  private final Predicate<String> wanted;
  private final Comparator<Job> order;
  private final Runnable changed;
  private final Set<String> begun = new HashSet<>();

  private final int width;
  private final ExecutorService threads = Executors.newCachedThreadPool(Threads.named("compute"));
  private int running;

  JobRunner(
      ScratchStore store,
      SavedPlots saved,
      IngestStage ingest,
      long readings,
      Predicate<String> wanted,
      Runnable changed) {
    int cores = Math.min(MOST_AT_ONCE, Runtime.getRuntime().availableProcessors());
    long fitting = Runtime.getRuntime().maxMemory() / (1 + HEAP_FOR_A_READING * readings);
    width = (int) Math.max(1, Math.min(cores, fitting));
    this.store = store;
    this.saved = saved;
    this.wanted = wanted;
    this.changed = changed;
    field = store.graph().field().id();
    order = EarlyVerdict.first(store.graph());
    stages =
        Map.of(
            Service.INGEST, ingest,
            Service.CLEANING, new CleaningStage(),
            Service.GEOSTAT, new GeostatStage(),
            Service.ZONING, new ZoningStage(),
            Service.TRIAL_ANALYSIS, new TrialStage());
  }

  /** Begins jobs that are due, those for a verdict first, until the cores are taken. */
  synchronized void advance() {
    Progress progress = store.progress(field);

    boolean filesAreRead =
        progress.jobs().stream()
            .allMatch(
                job ->
                    !(job.task() instanceof Task.ReadLayer)
                        || progress.current(job.name()).isPresent());
    for (Job job : progress.jobs().stream().sorted(order).toList()) {
      if (threads.isShutdown()
          || (running > 0 && EarlyVerdict.holdsBack(job, progress))
          || !wanted.test(job.name())
          || begun.contains(job.name())
          || (job.isKept() && progress.isDone(job.name()))
          || (job.task().followsOtherUploads() && !filesAreRead)) {
        continue;
      }
      Optional<Map<String, String>> early = EarlyVerdict.inputs(job, progress);
      Optional<Map<String, String>> inputs = early.or(() -> progress.inputRevisions(job));
      if (inputs.isPresent() && (running < width || early.isPresent())) {
        running++;
        begun.add(job.name());
        threads.execute(() -> run(job, inputs.get(), progress, early.isPresent()));
      }
    }
  }

  private void run(Job job, Map<String, String> inputs, Progress progress, boolean early) {
    Stage stage =
        stages.entrySet().stream()
            .filter(each -> each.getKey().computes(job.topic(), job.name()))
            .findFirst()
            .orElseThrow()
            .getValue();
    JobGraph graph = store.graph();
    Map<String, String> context =
        early ? Map.of(EarlyVerdict.UNCHECKED, "true") : stage.context(job, progress, store);
    Status.Basis basis =
        new Status.Basis(graph.settings(job), inputs, context, stage.methodVersion(job.task()));
    Status.Outcome outcome =
        ForegoneOutcome.of(job, basis, progress, false).orElseGet(() -> compute(job, stage, basis));
    synchronized (this) {
      Status.State state = early ? Status.State.PENDING : outcome.state();
      store.add(new Status(field, job.name(), job.topic(), state, outcome));
      if (early) {
        begun.remove(job.name());
      }
      running--;
      advance();
    }
    changed.run();
  }

  private Status.Outcome compute(Job job, Stage stage, Status.Basis basis) {

    try {
      Inputs inputs = new Inputs(documents(job), List.of(), basis.local());
      Document result =
          job.task() instanceof Task.DrawPlots draw
              ? saved.draw(draw, stage, inputs)
              : stage.compute(job.task(), inputs, reporter(job));
      return Status.Outcome.of(
          basis,
          store.add(
              Chunks.encode(field, job.name(), basis.inputs(), result)
                  .worded(store.graph().field().wording())));
    } catch (IOException | RuntimeException | Error e) {
      Status.Outcome outcome =
          Failures.ONE_OFF.outcome(job.name(), basis, e, store.graph().field().wording());
      if (Failures.isFault(outcome) && !threads.isShutdown()) {
        System.err.print(ExceptionUtils.getStackTrace(e));
      }
      return outcome;
    }
  }

  private Map<String, Document> documents(Job job) {
    Map<String, Document> documents = new HashMap<>();
    for (Job.Input input : job.inputs()) {
      store
          .manifest(input.topic(), field, input.name())
          .ifPresent(manifest -> documents.put(input.name(), document(input, manifest)));
    }
    return documents;
  }

  private Document document(Job.Input input, Manifest manifest) {
    if (input.topic() == Topic.FILES) {
      return Chunks.file(
          manifest,
          store.chunks(Topic.FILES, manifest, manifest.parts().get(0)).orElseThrow()::get);
    }
    List<Manifest.Entry> parts =
        manifest.parts().stream().filter(part -> input.needs(part.name())).toList();
    return store.document(input.topic(), manifest, parts).orElseThrow();
  }

  private DoubleConsumer reporter(Job job) {
    AtomicInteger reported = new AtomicInteger();
    return share -> {
      int percent = (int) (100 * share) / PROGRESS_STEP_PERCENT * PROGRESS_STEP_PERCENT;
      if (reported.getAndAccumulate(percent, Math::max) < percent) {
        store.add(
            new Status(
                field, job.name(), job.topic(), Status.State.PENDING, null, percent / 100.0, null));
        changed.run();
      }
    };
  }

  @Override
  public void close() {
    synchronized (this) {
      threads.shutdownNow();
    }
    Threads.stop(threads);
  }
}
