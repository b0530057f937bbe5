package org.windrow.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.simulator.SimulatedField;
import org.windrow.simulator.StripTrial;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Writes a simulated field. */
@Command(
    name = "simulate",
    showDefaultValues = true,
    description = "Writes a simulated trial field with its known truth.")
final class SimulateCommand implements Callable<Integer> {
  private static final int LEAST_READINGS = 1000;

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the files go. It must be new or empty.")
  Path out = Path.of("simulated-field");

  @Option(names = "--readings", paramLabel = "N", description = "How many yield readings.")
  int readings = 10_000;

  @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same field.")
  long seed = 1;

  @Override
  public Integer call() throws IOException {
    if (readings < LEAST_READINGS || readings > Limits.RECORDS_PER_LAYER) {
      throw new InputException(
          "--readings must be from " + LEAST_READINGS + " to " + Limits.RECORDS_PER_LAYER);
    }
    try (Stream<Path> present = Files.list(Files.createDirectories(out))) {
      if (present.findAny().isPresent()) {
        throw new InputException(out + " is not empty; choose another folder with --out");
      }
    }
    Path description =
        new SimulatedField(StripTrial.Settings.typical(readings, seed)).write(out, "simulated");
    spec.commandLine()
        .getOut()
        .println(
            "Wrote "
                + description
                + " with its data, and the true yield and response in truth.csv");
    return 0;
  }
}
