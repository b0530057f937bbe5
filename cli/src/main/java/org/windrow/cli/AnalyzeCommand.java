package org.windrow.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.TerminalMake;
import org.windrow.model.runtime.ScratchException;
import org.windrow.quantity.UnitSystem;
import org.windrow.wording.Language;
import org.windrow.wording.Wording;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Analyses one field and writes its result files. */
@Command(name = "analyze", description = "Analyses a field and writes the result files.")
final class AnalyzeCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(
      paramLabel = "FIELD.json|FIELD.yaml|DATA_FILE",
      description = "A field description, or a data file to analyse on defaults.")
  Path input;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "Where the results go.")
  Path out;

  @Option(
      names = "--server",
      paramLabel = "URL",
      description =
          "A running Windrow, which then keeps the field. Without it, all is computed here.")
  @Nullable String server;

  @Option(
      names = "--results-server",
      paramLabel = "URL",
      description = "The dashboard service, if it is not at --server.")
  @Nullable String resultsServer;

  @Option(
      names = "--plots",
      paramLabel = "DIR",
      description =
          "Without a server, the earlier results that hold the plans' plots, if they are not in"
              + " --out.")
  @Nullable Path plots;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "RESULT",
      description =
          "Writes only these results, such as surface or trials/nitrogen/prescription, and no"
              + " report. That is quicker.")
  List<String> only = new ArrayList<>();

  @Option(
      names = "--units",
      paramLabel = "metric|us",
      description =
          "Sets the field's units, for its sentences, report and prescription. With us, tables,"
              + " maps and shapefiles are in US units too.")
  @Nullable UnitSystem units;

  @Option(names = "--language", paramLabel = "en|es", description = "Sets the field's language.")
  @Nullable Language language;

  @Option(
      names = "--usb",
      split = ",",
      paramLabel = "MAKE",
      description =
          "Also writes the plans and prescriptions as one zip for a USB stick, for these makes of"
              + " terminal: ${COMPLETION-CANDIDATES}.")
  List<TerminalMake> sticks = new ArrayList<>();

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      description = "How long to wait for the results (default: ${DEFAULT-VALUE}).")
  int timeoutSeconds = 3600;

  @Option(
      names = {"-v", "--verbose"},
      description = "Also prints each step, each method's figures, and why any was skipped.")
  boolean verbose;

  @CommandLine.Mixin ServerEdit edit = new ServerEdit();

  private Wording words = Wording.DEFAULT;

  @Override
  public Integer call() throws IOException {
    if (!sticks.isEmpty() && !only.isEmpty()) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "--usb needs every result, so leave out --only");
    }
    words =
        new Wording(
            requireNonNullElse(units, words.units()),
            requireNonNullElse(language, words.language()));
    try {
      FieldFiles files = FieldFiles.open(input).in(units, language);
      words = files.field().wording();
      return analyse(files);
    } catch (InputException e) {
      new Failure(e.fact(), e.questions()).print(Set.of(), words, spec.commandLine().getErr());
      return 1;
    }
  }

  private int analyse(FieldFiles files) throws IOException {
    if (plots != null && server != null) {
      throw new CommandLine.ParameterException(
          spec.commandLine(), "a server keeps its own plots, so leave out --plots");
    }
    if (plots != null && !Files.isDirectory(plots.resolve("plans"))) {
      throw InputException.of("export.no-plots-folder", "path", plots.toString());
    }
    ResultFolder results = new ResultFolder(out, files.members());
    if (server != null) {
      return analyse(new Client(server, requireNonNullElse(resultsServer, server)), files, results);
    }
    if (OptimisingJvm.isWorthItFor(files)) {
      return OptimisingJvm.run(
          spec.root().commandLine().getParseResult().originalArgs(), spec.commandLine().getErr());
    }
    try (Backend.InProcess stages =
        ServiceLoader.load(Backend.InProcess.class)
            .findFirst()
            .orElseThrow(
                () -> new InputException("run this through ./windrow, or give --server"))) {
      return analyse(stages, files, results);
    } catch (ServiceConfigurationError e) {
      if (e.getCause() instanceof ScratchException noRoom) {
        throw noRoom;
      }
      throw e;
    }
  }

  private int analyse(Backend client, FieldFiles files, ResultFolder results) throws IOException {
    PrintWriter errors = spec.commandLine().getErr();
    WantedResults wanted = WantedResults.of(files.field(), only);
    Analysis analysis =
        new Analysis(client, files.field(), send(client, files), wanted, errors, verbose);
    client.loadPlots(requireNonNullElse(plots, out));
    FieldStatus status = analysis.await(Duration.ofSeconds(timeoutSeconds), results, units);
    client.savePlots(out);
    PrintWriter said = spec.commandLine().getOut();
    Summary.print(status, results, verbose, words, said);
    said.println(words.say("export.written", "folder", out.toString(), "report", wanted.isAll()));
    Map<Failure, Set<String>> failures = Failure.allOf(status, wanted.named());
    failures.forEach((failure, names) -> failure.print(names, words, errors));
    for (TerminalMake make : sticks) {
      results.fetch(client, files.field().id(), make.file(), units);
      said.println(words.say("cab.written", "file", make.file()));
    }
    return failures.isEmpty() && status.state() != FieldStatus.State.FAILED ? 0 : 1;
  }

  private ChangeReceipt send(Backend backend, FieldFiles files) throws IOException {
    try {
      if (server == null || !(backend instanceof Client client)) {
        return backend.change(files);
      }
      return edit.save(
          client,
          files,
          LastSent.of(server, files.field().id(), input),
          note -> spec.commandLine().getErr().println(words.sentence(note)));
    } catch (InputException e) {
      boolean inTheFile =
          e.fact().values().path("place").asText().equals(String.valueOf(input.getFileName()));
      if (FieldFiles.isDescription(input) || !inTheFile) {
        throw e;
      }
      throw new InputException(
          Fact.of(
              "export.bare-file",
              "fault",
              e.fact(),
              "description",
              FieldFiles.onDefaults(input).toString()),
          e);
    }
  }
}
