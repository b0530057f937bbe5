package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.ScratchFolder;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Streams a recorded harvest as its machines would have. */
@Command(
    name = "replay",
    showDefaultValues = true,
    description = "Streams a recorded harvest to a running Windrow, as a machine would.")
final class ReplayCommand implements Callable<Integer> {
  private static final int LARGEST_BATCH = 5000;
  private static final double BATCH_SECONDS = 0.5;

  /** A night or a breakdown is cut to this, in the harvest's own time. */
  private static final double LONGEST_PAUSE_SECONDS = 60;

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(
      paramLabel = "DATA_FILE",
      description = "A harvest, in any format that can be uploaded.")
  Path file;

  @Option(
      names = "--field",
      required = true,
      paramLabel = "ID",
      description = "The field. If it has a description, the file is read by its layer's settings.")
  String field;

  @Option(names = "--layer", paramLabel = "ID", description = "The layer.")
  String layer = "yield";

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "How many times faster than the harvest; 0 for no waiting.")
  double speed = 60;

  @Option(names = "--server", paramLabel = "URL", description = "A running Windrow.")
  String server = "http://127.0.0.1:8080";

  @Option(
      names = "--elsewhere",
      description = "Takes the harvest although it lies away from the field's data.")
  boolean elsewhere;

  @Override
  public Integer call() throws IOException {
    if (!(speed >= 0)) {
      throw new InputException("--speed must be 0 or more");
    }
    Client client = new Client(server);
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path recording = scratch.newFile();
      client.recording(
          Ids.require("--field", field),
          Ids.require("--layer", layer),
          FieldFiles.require(file, Limits.FILE_BYTES),
          recording,
          elsewhere);
      spec.commandLine()
          .getErr()
          .println("Harvesting. Follow it at " + client.resultUrl(field, "status"));
      try (BufferedReader lines = Files.newBufferedReader(recording)) {
        spec.commandLine().getOut().println("Sent " + stream(client, lines) + " readings");
      }
    }
    return 0;
  }

  private long stream(Client client, BufferedReader lines) throws IOException {
    long started = System.nanoTime();
    List<String> batch = new ArrayList<>();
    Instant previous = null;
    double dueSeconds = 0;
    double batchStart = 0;
    long sent = 0;
    for (String line = lines.readLine(); line != null; line = lines.readLine(), sent++) {
      Instant time =
          Instant.parse(Json.read(line.getBytes(UTF_8), JsonNode.class).path("time").asText());
      dueSeconds +=
          previous == null || speed == 0
              ? 0
              : Math.min(
                      LONGEST_PAUSE_SECONDS, Duration.between(previous, time).toMillis() / 1000.0)
                  / speed;
      previous = time;
      if (batch.size() == LARGEST_BATCH
          || (dueSeconds - batchStart >= BATCH_SECONDS && !batch.isEmpty())) {
        client.append(field, layer, batch);
        batch.clear();
        batchStart = dueSeconds;
        Client.pause(
            Duration.ofNanos(Math.max(0, started + (long) (dueSeconds * 1e9) - System.nanoTime())));
      }
      batch.add(line);
    }
    client.append(field, layer, batch);
    return sent;
  }
}
