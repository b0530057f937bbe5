package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.windrow.benchmarks.commands.CommandBenchmark;
import org.windrow.benchmarks.commands.HeapBenchmark;
import org.windrow.benchmarks.commands.PastCommandBenchmark;
import org.windrow.benchmarks.peers.PeerBenchmark;

/** Runs a benchmark by name. docs/performance.md has the commands. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] arguments) throws IOException {
    // Figures are printed, and files written, with a decimal point whatever the user's language.
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    System.out.println(
        Runtime.getRuntime().availableProcessors()
            + " cores, "
            + System.getProperty("os.arch")
            + ", Java "
            + Runtime.version().feature());
    String name = arguments.length == 0 ? "" : arguments[0];
    List<String> rest = Arrays.stream(arguments).skip(1).toList();
    Optional<String> argument = rest.stream().findFirst();
    IntUnaryOperator size = usual -> argument.map(Integer::parseInt).orElse(usual);
    Path scratch = Files.createDirectories(Path.of("benchmarks", "target", "scratch"));
    switch (name) {
      case "peers" -> System.exit(PeerBenchmark.run(rest) ? 0 : 1);
      case "commands" -> CommandBenchmark.run(rest, scratch);
      case "heap" -> HeapBenchmark.run(size.applyAsInt(2_000_000), scratch);
      case "up" -> StartBenchmark.run(scratch);
      case "scaling" -> ScalingBenchmark.run(size.applyAsInt(2_000_000), scratch);
      case "bytes" -> BytesBenchmark.run(size.applyAsInt(100_000), scratch);
      case "fleet" -> FleetBenchmark.run(size.applyAsInt(2000), scratch);
      case "history" -> OperationsBenchmark.history(size.applyAsInt(2000), scratch);
      case "handover" -> OperationsBenchmark.handover(size.applyAsInt(2000), scratch);
      case "mqtt" ->
          MqttBenchmark.run(size.applyAsInt(2000), rest.stream().skip(1).findFirst(), scratch);
      case "fairness" -> FairnessBenchmark.run(size.applyAsInt(1_000_000), scratch);
      case "arithmetic" -> ArithmeticBenchmark.run();
      case "trial" -> TrialBenchmark.run(size.applyAsInt(100_000), scratch);
      case "file" -> FileBenchmark.run(size.applyAsInt(1_000_000), scratch);
      case "live" -> LiveBenchmark.run(size.applyAsInt(60));
      case "page" -> PageBenchmark.run(size.applyAsInt(200_000), scratch);
      case "cleaning" -> CleaningStudy.run(size.applyAsInt(100));
      case "calibration" -> CalibrationStudy.run(size.applyAsInt(480));
      case "everyday" -> EverydayStudy.run(size.applyAsInt(60));
      case "past" -> PastBenchmark.run(size.applyAsInt(10_000));
      case "past-command" ->
          PastCommandBenchmark.run(
              size.applyAsInt(10_000), rest.stream().skip(1).toList(), scratch);
      case "evans" -> EvansStudy.run(size.applyAsInt(500));
      case "maps" -> MapBenchmark.run(size.applyAsInt(1_000_000), scratch);
      case "kriging" -> KrigingStudy.run(size.applyAsInt(40));
      case "held-out" -> HeldOutStudy.run(Path.of(argument.orElse("points.csv")), scratch);
      case "plan" -> PlanBenchmark.run(size.applyAsInt(100), scratch);
      case "pool" -> PoolBenchmark.run(size.applyAsInt(1000), scratch);
      case "pooling" -> PoolingStudy.run(size.applyAsInt(4000));
      case "zoning" -> ZoningStudy.run(size.applyAsInt(100));
      case "validation" -> ValidationStudy.run(size.applyAsInt(100));
      default -> {
        System.err.println("Name one of the benchmarks in docs/performance.md");
        System.exit(2);
      }
    }
  }
}
