package org.windrow.oneoff;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.windrow.cli.Backend;
import org.windrow.cli.Bundle;
import org.windrow.cli.FieldFiles;
import org.windrow.dashboard.PublishedField;
import org.windrow.dashboard.export.Export;
import org.windrow.dashboard.report.Report;
import org.windrow.ingest.CheckedUpload;
import org.windrow.ingest.IngestStage;
import org.windrow.ingest.reading.SettingChecks;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.data.LargeFile;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.job.JobGraph;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.Receipt;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.quantity.UnitSystem;

/**
 * Analyses one field in this process, with no broker. It has the services' plan, stages and
 * exports, and so gives their files.
 */
public final class OneOffBackend implements Backend.InProcess {
  /** Two such files fit any heap at once. */
  private static final long SMALL_BYTES = 4 << 20;

  private final IngestStage ingest = new IngestStage();
  private final ScratchFolder scratch;
  private final Semaphore changes = new Semaphore(0);
  private final Thread onSignal;
  private int mostReadings;
  private Predicate<String> wanted = result -> true;
  private @Nullable ScratchStore store;
  private @Nullable SavedPlots saved;
  private @Nullable JobRunner runner;

  public OneOffBackend() throws IOException {
    scratch = ScratchFolder.create();
    onSignal = new Thread(this::stop);
    Runtime.getRuntime().addShutdownHook(onSignal);
    // A core is idle while the files are read, and the report would otherwise start cold at the
    // end.
    Threads.named("report").newThread(Report::prepare).start();
  }

  @Override
  public ChangeReceipt change(FieldFiles files) throws IOException {
    FieldDescription field = files.field();
    SettingChecks.check(field);
    store = new ScratchStore(new JobGraph(field), scratch);
    saved = new SavedPlots(store);
    Map<String, Receipt> receipts = new LinkedHashMap<>();
    Map<String, FutureTask<CheckedUpload>> checks = new LinkedHashMap<>();
    files
        .uploads()
        .forEach((route, path) -> checks.put(route, new FutureTask<>(() -> check(route, path))));
    // A second core reads the small files from the other end. A task runs only once.
    List<FutureTask<CheckedUpload>> small = new ArrayList<>();
    files.uploads().entrySet().stream()
        .skip(1)
        .filter(
            file ->
                Files.isRegularFile(file.getValue())
                    && file.getValue().toFile().length() < SMALL_BYTES)
        .forEach(file -> small.add(0, requireNonNull(checks.get(file.getKey()))));
    CompletableFuture<Void> reader =
        CompletableFuture.runAsync(
            () -> small.forEach(FutureTask::run),
            work -> Threads.named("reader").newThread(work).start());
    try {
      for (Map.Entry<String, FutureTask<CheckedUpload>> check : checks.entrySet()) {
        check.getValue().run();
        CheckedUpload upload = outcome(check.getValue());
        store.addUpload(upload.content());
        mostReadings = Math.max(mostReadings, requireNonNullElse(upload.receipt().records(), 0));
        receipts.put(check.getKey(), upload.receipt());
      }
    } finally {
      small.forEach(unwanted -> unwanted.cancel(true));
      reader.join();
    }
    return new ChangeReceipt(field.id(), field.revision(), receipts);
  }

  private CheckedUpload check(String route, Path path) throws IOException {
    Path file = Bundle.pack(path, scratch);
    return ingest.check(
        requireNonNull(store).graph(),
        route + "/file",
        String.valueOf(path.getFileName()),
        file,
        LargeFile.of(file).digest());
  }

  private static CheckedUpload outcome(FutureTask<CheckedUpload> check) {
    try {
      return check.get();
    } catch (ExecutionException e) {
      throw ExceptionUtils.asRuntimeException(e.getCause());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  @Override
  public void limitTo(Predicate<String> results) {
    wanted = results;
  }

  @Override
  public void loadPlots(Path results) throws IOException {
    requireNonNull(saved).load(results);
  }

  @Override
  public void savePlots(Path results) throws IOException {
    requireNonNull(saved).save(results);
  }

  /** The first call starts the work, so it must follow the last upload. */
  @Override
  public Optional<FieldStatus> status(String field) {
    if (runner == null) {
      runner =
          new JobRunner(
              requireNonNull(store),
              requireNonNull(saved),
              ingest,
              mostReadings,
              wanted,
              changes::release);
      runner.advance();
    }
    changes.drainPermits();
    return new PublishedField(requireNonNull(store), field, null).status();
  }

  @Override
  public void awaitChange(Duration waited) {
    try {
      changes.tryAcquire(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    Cancellation.check();
  }

  @Override
  public boolean download(String field, String path, @Nullable UnitSystem units, Path target)
      throws IOException {
    Optional<Export.Writing> content =
        new PublishedField(requireNonNull(store), field, units).file(path);
    if (content.isPresent()) {
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(target), 1 << 16)) {
        content.get().writeTo(out);
      }
    }
    return content.isPresent();
  }

  private void stop() {
    if (runner != null) {
      runner.close();
    }
    try {
      scratch.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(onSignal);
    stop();
  }
}
