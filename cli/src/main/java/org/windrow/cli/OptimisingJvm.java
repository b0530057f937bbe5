package org.windrow.cli;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.util.List;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;

/**
 * The launcher starts an analysis without the optimising compiler, which repays its cost only after
 * a minute. Large files, and the settings that take long on any file, get a JVM that has it. That
 * JVM also has the default collector, which can give a large table any part of the heap.
 */
final class OptimisingJvm {
  /** The launcher's options set it. */
  private static final String LEAST_BYTES = "windrow.optimise-above";

  private OptimisingJvm() {}

  static boolean isWorthItFor(FieldFiles files) throws IOException {
    long bytes = files.members().stream().mapToLong(file -> file.toFile().length()).sum();
    Long least = Long.getLong(LEAST_BYTES);
    return least != null
        && (bytes > least || files.field().trials().stream().anyMatch(OptimisingJvm::takesLong));
  }

  private static boolean takesLong(TrialDescription trial) {
    return (trial.namedMethods().get(TrialAnalysis.LMM) instanceof LmmSettings lmm
            && lmm.likelihood() == LmmSettings.Likelihood.EXACT)
        || (trial.gwr() != null && trial.gwr().monteCarlo() != null)
        || (trial.curves() != null && trial.curves().gibbs() != null);
  }

  /** Runs the command again in such a JVM, and returns its exit code. */
  static int run(List<String> arguments, PrintWriter errors) throws IOException {
    List<String> command = LocalStack.java();
    command.addAll(
        ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
            .filter(
                option ->
                    !option.matches(
                        "-XX:(Tier|ArchiveClassesAtExit|\\+UseParallelGC).*|-Xmn300m|-D"
                            + LEAST_BYTES
                            + ".*"))
            .toList());
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Windrow.class.getName()));
    command.addAll(arguments);
    Process process =
        new ProcessBuilder(command).redirectOutput(ProcessBuilder.Redirect.INHERIT).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroy));
    try (BufferedReader lines = process.errorReader()) {
      lines
          .lines()
          .filter(line -> !line.startsWith("WARNING: Using incubator modules"))
          .forEach(errors::println);
    }
    return process.onExit().join().exitValue();
  }
}
