package org.windrow.benchmarks.peers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.windrow.cleaning.method.InlierJob;
import org.windrow.geostat.method.MapJobs;
import org.windrow.spatial.Stats;
import org.windrow.trial.curves.CurvesJob;
import org.windrow.trial.gwr.GwrJobs;
import org.windrow.zoning.method.ZoningJob;

/**
 * Runs each job in R and then in a new JVM, checks that the answers agree, and prints the ratios.
 */
public final class PeerBenchmark {
  private static final Path FOLDER = Path.of("benchmarks", "target", "peers");
  private static final Duration WARM_UP = Duration.ofSeconds(10);
  private static final int RUNS = 9;
  private static final int PEER_IS_MISSING = 3;

  private record Entry(
      String name, String peer, int leastRatio, Function<PeerFiles, PeerJob> job) {}

  private static final List<Entry> JOBS =
      List.of(
          new Entry("clean-100k", "spdep", 500, InlierJob::of),
          new Entry("variogram-100k", "gstat", 60, MapJobs::variogram),
          new Entry("krige-100k", "gstat", 10, MapJobs::kriging),
          new Entry("zones-40k", "ade4, e1071", 40, ZoningJob::of),
          new Entry("lmm-1500", "nlme", 25, ModelJobs::reml),
          new Entry("curves-5k", "mgcv", 4, CurvesJob::of),
          new Entry("gwr-10k", "GWmodel", 60, GwrJobs::basic),
          new Entry("gwr-bandwidth-5k", "GWmodel", 100, GwrJobs::bandwidth),
          new Entry("gwr-mixed-1000", "GWmodel", 10_000, GwrJobs::mixed));

  private PeerBenchmark() {}

  /**
   * With no names, all jobs. With -Dpeers.reuse=true, R's last answers and times stand, which is
   * for tuning only.
   */
  public static boolean run(List<String> names) throws IOException {
    Files.createDirectories(FOLDER);
    System.out.println(
        "| Job | Peer | Its time, s | Cold, ms | Warm, ms | Ratio | Target | Agreement |\n"
            + "|---|---|---|---|---|---|---|---|");
    boolean agreed = true;
    for (Entry entry :
        JOBS.stream().filter(known -> names.isEmpty() || names.contains(known.name())).toList()) {
      boolean known =
          Boolean.getBoolean("peers.reuse")
              && Files.exists(new PeerFiles(FOLDER, entry.name()).file("seconds"));
      int exitCode =
          known
              ? 0
              : execute(
                  List.of(
                      "Rscript", "benchmarks/peers/kernels.R", FOLDER.toString(), entry.name()));
      if (exitCode == PEER_IS_MISSING) {
        System.out.println(
            "| `" + entry.name() + "` | Skipped: " + entry.peer() + " is not installed |");
      } else {
        List<String> command =
            new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(
            java.lang.management.ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(
            List.of(
                "-cp",
                System.getProperty("java.class.path"),
                PeerBenchmark.class.getName(),
                entry.name()));
        agreed &= exitCode == 0 && execute(command) == 0;
      }
    }
    return agreed;
  }

  private static int execute(List<String> command) throws IOException {
    return new ProcessBuilder(command).inheritIO().start().onExit().join().exitValue();
  }

  /**
   * Our side of one job. The first run is the cold one, and the warm time is the median of nine.
   */
  public static void main(String[] arguments) {
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    Entry entry =
        JOBS.stream().filter(known -> known.name().equals(arguments[0])).findFirst().orElseThrow();
    PeerFiles files = new PeerFiles(FOLDER, entry.name());
    PeerJob job = entry.job().apply(files);
    DoubleSupplier milliseconds =
        () -> {
          long started = System.nanoTime();
          job.run();
          return (System.nanoTime() - started) / 1e6;
        };
    double cold = milliseconds.getAsDouble();
    for (double spent = cold; spent < WARM_UP.toMillis(); ) {
      spent += milliseconds.getAsDouble();
    }
    double warm = Stats.median(DoubleStream.generate(milliseconds).limit(RUNS).toArray());
    PeerJob.Agreement agreement = job.run().get();
    double ratio = 1000 * files.seconds() / warm;
    System.out.printf(
        "| `%s` | %s | %.1f | %,.0f | %,.1f | **%,.0f×** | %,d×%s | %s%s |%n",
        entry.name(),
        entry.peer(),
        files.seconds(),
        cold,
        warm,
        ratio,
        entry.leastRatio(),
        ratio < entry.leastRatio() ? ", MISSED" : "",
        agreement.holds() ? "" : "DISAGREES: ",
        agreement.detail());
    System.exit(agreement.holds() ? 0 : 1);
  }
}
