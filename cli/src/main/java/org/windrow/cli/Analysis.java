package org.windrow.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.Receipt;
import org.windrow.model.result.VerdictSummary;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.quantity.UnitSystem;

/** Sends a field through the services, and waits until every result is that of what was sent. */
public final class Analysis {
  private final Backend client;
  private final FieldDescription field;
  private final PrintWriter progress;
  private final WantedResults wanted;
  private final boolean verbose;
  private final Map<String, @Nullable String> revisions = new HashMap<>();
  private final Set<String> announced = new HashSet<>();
  private final Set<String> awaitedVerdicts = new HashSet<>();
  private final String description;
  private String count = "";

  /** Sends the description and its files, in the place of any that are stored. */
  public Analysis(Client client, FieldFiles files, PrintWriter progress) throws IOException {
    this(client, files.field(), client.change(files), WantedResults.ALL, progress, true);
  }

  /**
   * Of a change that has been sent. Unless it is {@code verbose}, progress is a count that only a
   * terminal shows, and that of long runs.
   */
  Analysis(
      Backend client,
      FieldDescription field,
      ChangeReceipt sent,
      WantedResults wanted,
      PrintWriter progress,
      boolean verbose) {
    this.wanted = wanted;
    this.verbose = verbose;
    this.client = client;
    this.progress = progress;
    this.field = field;
    client.limitTo(wanted::needs);
    description = sent.revision();
    for (Map.Entry<String, Receipt> upload : sent.files().entrySet()) {
      Receipt receipt = upload.getValue();
      revisions.put(upload.getKey() + "/file", receipt.revision());
      if (verbose) {
        String records = receipt.records() == null ? "" : " (" + receipt.records() + " records)";
        progress.println("sent     " + upload.getKey() + records);
      }
    }
  }

  /** The status once nothing is left to compute. Results that have no data stay pending. */
  public FieldStatus await(Duration limit) {
    return await(limit, status -> {});
  }

  /**
   * The same, and writes the result files. Each is fetched as soon as it is done, beside what is
   * still computed.
   */
  public FieldStatus await(Duration limit, ResultFolder results) throws IOException {
    return await(limit, results, null);
  }

  FieldStatus await(Duration limit, ResultFolder results, @Nullable UnitSystem units)
      throws IOException {
    try (Downloads downloads = results.downloads(client, field.id(), units, wanted.isAll())) {
      FieldStatus status = await(limit, downloads::begin);
      results.replaceBy(downloads, status);
      return status;
    }
  }

  private FieldStatus await(Duration limit, Consumer<FieldStatus> meanwhile) {
    long started = System.nanoTime();
    while (System.nanoTime() - started < limit.toNanos()) {
      FieldStatus current =
          client
              .status(field.id())
              .map(wanted::narrow)
              .filter(
                  status ->
                      status.description().equals(description)
                          && status.uploads().entrySet().containsAll(revisions.entrySet()))
              .orElse(null);
      if (current != null) {
        showCount("");
        current.results().forEach(this::announce);
        meanwhile.accept(current);
        Collection<FieldStatus.Result> all = current.results().values();
        List<FieldStatus.Result> pending =
            all.stream().filter(result -> result.state() == FieldStatus.State.PENDING).toList();
        if (pending.stream().allMatch(FieldStatus.Result::awaitingData)) {
          return current;
        }
        showCount((all.size() - pending.size()) + " of " + all.size() + " results");
      }
      client.awaitChange(Duration.ofNanos(System.nanoTime() - started));
    }
    throw new InputException(
        "the results were not ready in "
            + limit.toSeconds()
            + (client instanceof Client server
                ? " s; see "
                    + server.resultUrl(field.id(), "status")
                    + ", check that every service is running and that nobody else is changing this"
                    + " field, or raise --timeout"
                : " s; use coarser settings, or raise --timeout"));
  }

  /** Writes over the last count, and leaves the cursor at the start of the line. */
  @SuppressWarnings("SystemConsoleNull")
  private void showCount(String next) {
    if (!verbose && System.console() != null) {
      progress.print(" ".repeat(count.length()) + "\r" + next + "\r");
      progress.flush();
      count = next;
    }
  }

  /**
   * A verdict that appears while it is pending is an early one. One that was there from the start
   * is an old one.
   */
  private void announceEarlyVerdict(String name, FieldStatus.Result result) {
    if (result.revision() == null) {
      awaitedVerdicts.add(name);
    } else if (awaitedVerdicts.remove(name)) {
      try (ScratchFolder scratch = ScratchFolder.create()) {
        Path file = scratch.newFile();
        if (client.download(field.id(), name + ".json", null, file)) {
          Summary.printEarly(
              name,
              Json.read(Files.readAllBytes(file), VerdictSummary.class),
              field.wording(),
              progress);
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private void announce(String name, FieldStatus.Result result) {
    if (result.state() == FieldStatus.State.PENDING
        && Names.kind(name).equals(TrialAnalysis.VERDICT.label())) {
      announceEarlyVerdict(name, result);
    }
    Double share = result.progress();
    if (share != null && announced.add(name + " " + share)) {
      progress.printf("%-8s %s%n", Math.round(100 * share) + "%", name);
    }
    if (verbose && result.state() != FieldStatus.State.PENDING && announced.add(name)) {
      progress.printf("%-8s %s%n", result.state().label(), name);
    }
  }
}
