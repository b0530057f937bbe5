package org.windrow.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.FieldStatus;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import org.windrow.text.Decimals;
import org.windrow.wording.Wording;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Shows the whole product at work on a simulated field. */
@Command(
    name = "demo",
    showDefaultValues = true,
    description = "Starts everything and streams a simulated harvest of a trial field.")
final class DemoCommand implements Callable<Integer> {
  private static final String FIELD = "demo";
  private static final int READINGS = 8000;
  private static final int READINGS_IN_A_BATCH = 25;
  private static final Duration BATCH_INTERVAL = Duration.ofMillis(200);
  private static final Duration TIME_LIMIT = Duration.ofMinutes(10);

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(names = "--port", paramLabel = "P", description = "The HTTP port.")
  int port = 8080;

  @Option(
      names = "--data-dir",
      paramLabel = "D",
      description = "Where the demo keeps its data and results.")
  Path dataDir = Path.of("windrow-data", "demo");

  @Option(names = "--exit", description = "Harvests at once, and stops when the results are in.")
  boolean exit;

  @Override
  public Integer call() throws IOException, InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    out.println("Starting the services");
    try (LocalStack stack = new LocalStack(port, dataDir, LocalStack.userOptions())) {
      Client client = new Client(stack.url());
      StripTrial.Settings truth = StripTrial.Settings.typical(READINGS, 1);
      SimulatedField field = new SimulatedField(truth);
      Path description =
          Files.writeString(
              field.write(dataDir.resolve("field"), FIELD),
              SimulatedField.description(FIELD, null));
      client.delete(FIELD);
      FieldFiles files = FieldFiles.open(description);
      ChangeReceipt sent =
          client
              .change(files, Client.ifStill(null), false)
              .orElseThrow(() -> InputException.of("merge.busy", "field", FIELD));
      Analysis analysis = new Analysis(client, files.field(), sent, WantedResults.ALL, out, false);
      out.println("Harvesting. Watch it at " + client.pageUrl(FIELD));
      harvest(client, field.liveReadings());
      FieldStatus status = analysis.await(TIME_LIMIT);
      ResultFolder results = new ResultFolder(dataDir.resolve("results"));
      results.download(client, status);
      Summary.print(status, results, false, Wording.DEFAULT, out);
      out.println(
          "The simulated response is "
              + Decimals.brief(truth.response())
              + " t/ha for each kg/ha on average. The results are in "
              + dataDir.resolve("results"));
      if (!exit) {
        out.println("Still serving " + client.pageUrl(FIELD) + ". Ctrl-C stops.");
        stack.waitFor();
      }
      return status.state() == FieldStatus.State.DONE ? 0 : 1;
    }
  }

  /** Streams the readings, and returns once all have been cleaned. */
  private void harvest(Client client, List<String> readings) {
    int batch = exit ? readings.size() / 10 : READINGS_IN_A_BATCH;
    for (int from = 0; from < readings.size(); from += batch) {
      client.append(
          FIELD, "yield", readings.subList(from, Math.min(readings.size(), from + batch)));
      Client.pause(BATCH_INTERVAL);
    }
    long started = System.nanoTime();
    while (client
            .result(FIELD, Names.cleaning("yield") + ".json")
            .map(json -> Json.read(json, CleaningSummary.class).read())
            .orElse(0)
        < readings.size()) {
      if (System.nanoTime() - started > TIME_LIMIT.toNanos()) {
        throw new InputException(
            "the harvest was not cleaned in time; see " + client.resultUrl(FIELD, "status"));
      }
      Client.pause(BATCH_INTERVAL);
    }
  }
}
