package org.windrow.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.json.Digest;
import org.windrow.model.result.ImportReport;
import org.windrow.model.result.ImportRequest;
import org.windrow.quantity.UnitSystem;
import org.windrow.wording.Language;
import org.windrow.wording.Wording;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Sorts a farm's files into fields, and analyses each. */
@Command(
    name = "import",
    description = "Sorts a farm's files into fields and seasons, and analyses every field.")
final class ImportCommand implements Callable<Integer> {
  private static final String ANSWERS = "answers.yaml";

  /** In a field's folder, a hash of what was last analysed to the end. */
  private static final String DONE = ".analysed";

  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(
      paramLabel = "PATH",
      description =
          "Folders, zips and files. With none, those of earlier imports are sorted again.")
  List<Path> paths = new ArrayList<>();

  @Option(
      names = "--farm",
      required = true,
      paramLabel = "ID",
      description = "The farm, with which its fields' ids start.")
  String farm;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The farm's folder. Later imports into it add to the same fields.")
  Path out;

  @Option(
      names = "--answers",
      paramLabel = "FILE",
      description = "The answers to its questions (default: " + ANSWERS + " in --out).")
  @Nullable Path answers;

  @Option(
      names = "--server",
      paramLabel = "URL",
      description =
          "A running Windrow, which then keeps the fields. Without it, all is computed here.")
  @Nullable String server;

  @Option(
      names = "--results-server",
      paramLabel = "URL",
      description = "The dashboard service, if it is not at --server.")
  @Nullable String resultsServer;

  @Option(names = "--dry-run", description = "Writes only import.json and the descriptions.")
  boolean dryRun;

  @Option(
      names = "--units",
      paramLabel = "metric|us",
      description = "The fields' units, as for analyze.")
  @Nullable UnitSystem units;

  @Option(names = "--language", paramLabel = "en|es", description = "The fields' language.")
  @Nullable Language language;

  @Override
  public Integer call() throws IOException {
    Wording words =
        new Wording(
            requireNonNullElse(units, UnitSystem.METRIC),
            requireNonNullElse(language, Language.EN));
    PrintWriter errors = spec.commandLine().getErr();
    try {
      ImportReport report =
          ServiceLoader.load(FarmSorter.class)
              .findFirst()
              .orElseThrow(() -> new InputException("run this through ./windrow"))
              .sort(request(), words, fact -> errors.println(words.say(fact)));
      List<ImportReport.Field> fields =
          report.fields().stream().filter(field -> !dryRun && !field.layers().isEmpty()).toList();
      List<String> failed = new ArrayList<>();
      for (int k = 0; k < fields.size(); k++) {
        String id = fields.get(k).id();
        errors.println(
            words.say("farm.analysing", "field", id, "number", k + 1, "count", fields.size()));
        if (!analyse(out.resolve(id))) {
          failed.add(id);
        }
      }
      ImportSummary.print(
          report,
          failed,
          requireNonNullElse(answers, out.resolve(ANSWERS)),
          words,
          spec.commandLine().getOut());
      return failed.isEmpty() ? 0 : 1;
    } catch (InputException e) {
      new Failure(e.fact(), List.of()).print(Set.of(), words, errors);
      return 1;
    }
  }

  private ImportRequest request() throws IOException {
    if (!farm.matches("[A-Za-z0-9][\\w-]{0,31}")) {
      throw InputException.of("farm.id-invalid", "farm", farm);
    }
    if (paths.isEmpty() && !Files.exists(out.resolve(ImportReport.FILE))) {
      throw InputException.of("farm.nothing-given", "folder", out.toString());
    }
    Path kept = out.resolve(ANSWERS);
    return new ImportRequest(
        farm,
        paths,
        out,
        answers != null
            ? FieldFiles.require(answers, Limits.DESCRIPTION_BYTES)
            : Files.exists(kept) ? kept : null,
        server == null
            ? List.of()
            : new Client(server, requireNonNullElse(resultsServer, server)).fields(farm),
        dryRun);
  }

  /** A field that an earlier run finished, as it is now described, is left alone. */
  private boolean analyse(Path folder) throws IOException {
    Path description = folder.resolve("field.json");
    List<String> options = new ArrayList<>();
    Optional.ofNullable(server).ifPresent(url -> options.add("--server=" + url));
    Optional.ofNullable(resultsServer).ifPresent(url -> options.add("--results-server=" + url));
    Optional.ofNullable(units).ifPresent(given -> options.add("--units=" + given.label()));
    Optional.ofNullable(language).ifPresent(given -> options.add("--language=" + given.label()));
    String wanted = Digest.ofJson(List.of(options, inputs(description)));
    Path done = folder.resolve(DONE);
    if (server == null
        && Files.exists(done)
        && Files.exists(folder.resolve("status.json"))
        && Files.readString(done).equals(wanted)) {
      return true;
    }
    Files.deleteIfExists(done);
    options.addAll(0, List.of("analyze", "--out=" + folder));
    options.addAll(List.of("--", description.toString()));
    int exit =
        Windrow.command()
            .setOut(new PrintWriter(Writer.nullWriter()))
            .setErr(spec.commandLine().getErr())
            .execute(options.toArray(String[]::new));
    if (exit == 0) {
      Files.writeString(done, wanted);
    }
    return exit == 0;
  }

  /** The description, and when each of its files was last written. */
  private static List<String> inputs(Path description) throws IOException {
    List<String> inputs =
        new ArrayList<>(List.of(new Digest().add(Files.readAllBytes(description)).finish()));
    try {
      for (Path file : FieldFiles.open(description).members()) {
        inputs.add(Files.getLastModifiedTime(file).toString());
      }
    } catch (InputException refused) {
      // The analysis will say so.
      return List.of();
    }
    return inputs;
  }
}
