package org.windrow.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.windrow.cli.Analysis;
import org.windrow.cli.Client;
import org.windrow.cli.FieldFiles;
import org.windrow.cli.LocalStack;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;

/** A stack with 1 GB of heap, which stops if that runs out. */
final class WarmStack {
  private static final Pattern HEAP_AFTER_COLLECTION = Pattern.compile("->(\\d+)M");

  private WarmStack() {}

  static LocalStack start() throws IOException {
    return new LocalStack(
        LocalStack.freePort(),
        null,
        Stream.concat(
                Stream.of("-Xmx1g", "-XX:+ExitOnOutOfMemoryError", "-Xlog:gc"),
                LocalStack.userOptions().stream())
            .toList());
  }

  /** Sends a field whose files are in a folder, and waits until every result is done. */
  static void analyse(Client client, Path folder, String description) throws IOException {
    analyse(client, FieldFiles.open(Files.writeString(folder.resolve("field.yaml"), description)));
  }

  static void analyse(Client client, FieldFiles files) throws IOException {
    requireDone(
        new Analysis(client, files, new PrintWriter(Writer.nullWriter()))
            .await(Duration.ofHours(1)));
  }

  static void requireDone(FieldStatus status) {
    if (status.results().values().stream()
        .anyMatch(
            result ->
                result.state() == FieldStatus.State.FAILED
                    || result.state() == FieldStatus.State.PENDING)) {
      throw new IllegalStateException("not every result is done: " + Json.pretty(status));
    }
  }

  /** Prints how long each stage took for one field, and the heap that the stack needed. */
  static void report(LocalStack stack, String field) throws IOException {
    String log = Files.readString(stack.log());
    int trials = 0;
    Matcher stage = Pattern.compile(field + ": (\\S+) computed in (\\d+) ms").matcher(log);
    while (stage.find()) {
      System.out.printf("  %-34s %6s ms%n", stage.group(1), stage.group(2));
      trials += stage.group(1).startsWith("trials/") ? Integer.parseInt(stage.group(2)) : 0;
    }
    if (trials > 0) {
      System.out.printf("the trial's layout and analyses together: %.1f s%n", trials / 1000.0);
    }
    System.out.println(
        "most heap in use after a collection: "
            + HEAP_AFTER_COLLECTION
                .matcher(log)
                .results()
                .mapToInt(match -> Integer.parseInt(match.group(1)))
                .max()
                .orElseThrow()
            + " MB of 1024");
  }
}
