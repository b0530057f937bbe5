package org.windrow.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.windrow.model.InputException;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.Receipt;

/** Sends a field through the services, and waits until every result is that of what was sent. */
public final class Analysis {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

  private final Client client;
  private final FieldDescription field;
  private final PrintWriter progress;
  private final Map<String, @Nullable String> revisions = new HashMap<>();
  private final Set<String> announced = new HashSet<>();
  private final @Nullable String description;

  /** Sends the description and its files. */
  public Analysis(Client client, FieldFiles files, PrintWriter progress) throws IOException {
    this.client = client;
    this.progress = progress;
    field = files.field();
    description = client.describe(field).revision();
    for (Map.Entry<String, Path> upload : files.uploads().entrySet()) {
      Receipt receipt = client.upload(field.id(), upload.getKey(), upload.getValue());
      revisions.put(upload.getKey() + "/file", receipt.revision());
      progress.println(
          "sent     "
              + upload.getKey()
              + (receipt.records() == null ? "" : " (" + receipt.records() + " records)"));
    }
  }

  /** The status once nothing is left to compute. Results that have no data stay pending. */
  public FieldStatus await(Duration limit) {
    long started = System.nanoTime();
    while (System.nanoTime() - started < limit.toNanos()) {
      Optional<FieldStatus> current =
          client
              .status(field.id())
              .filter(
                  status ->
                      status.description().equals(description)
                          && status.uploads().entrySet().containsAll(revisions.entrySet()));
      if (current.isPresent()) {
        current.get().results().forEach(this::announce);
        if (current.get().results().values().stream()
            .allMatch(
                result -> result.state() != FieldStatus.State.PENDING || result.awaitingData())) {
          return current.get();
        }
      }
      Client.pause(POLL_INTERVAL);
    }
    throw new InputException(
        "the results were not ready in "
            + limit.toSeconds()
            + " s; see "
            + client.resultUrl(field.id(), "status")
            + ", check that every service is running and that nobody else is changing this field,"
            + " or raise --timeout");
  }

  private void announce(String name, FieldStatus.Result result) {
    Double share = result.progress();
    if (share != null && announced.add(name + " " + share)) {
      progress.printf("%-8s %s%n", Math.round(100 * share) + "%", name);
    }
    if (result.state() != FieldStatus.State.PENDING && announced.add(name)) {
      progress.printf("%-8s %s%n", result.state().label(), name);
    }
  }

  /**
   * Why results that were asked for are missing, without those that only follow from another's
   * failure.
   */
  static List<String> failures(FieldStatus status) {
    List<String> failures = new ArrayList<>();
    status
        .results()
        .forEach(
            (name, result) -> {
              boolean follows =
                  status.results().entrySet().stream()
                      .anyMatch(
                          other ->
                              other.getValue().state() == FieldStatus.State.FAILED
                                  && String.valueOf(result.error())
                                      .startsWith("needs " + other.getKey() + ","));
              if (result.state() == FieldStatus.State.FAILED && !follows) {
                failures.add(name + ": " + result.error());
              }
              if (result.awaitingData() && name.endsWith("/cleaning")) {
                failures.add(
                    name + ": the layer has no data; give it a 'file', or send it live readings");
              }
            });
    return failures;
  }
}
