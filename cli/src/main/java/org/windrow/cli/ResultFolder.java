package org.windrow.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.TerminalMake;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.quantity.UnitSystem;

/**
 * A folder of result files. Its status.json lists them, so a later run can clear away stale ones.
 */
public final class ResultFolder {
  private static final String STATUS = "status.json";

  private static final Set<String> PLOT_FILES =
      Set.of(Names.PLOTS_SUMMARY, Names.PLOTS, Names.PLOT_TABLE, Names.AB_LINE, Names.AREA);

  private final Path folder;
  private final List<Path> inputs;

  public ResultFolder(Path folder) {
    this(folder, List.of());
  }

  /** Takes the files that the analysis reads, which are never removed or changed. */
  ResultFolder(Path folder, List<Path> inputs) {
    this.inputs = inputs;
    try {
      this.folder = Files.createDirectories(folder).toAbsolutePath().normalize();
    } catch (IOException e) {
      throw new InputException(
          "cannot make the folder " + folder + "; choose another with --out", e);
    }
  }

  public void download(Client client, FieldStatus status) throws IOException {
    try (Downloads downloads = downloads(client, status.field(), null, true)) {
      replaceBy(downloads, status);
    }
  }

  /**
   * They are gathered inside the folder, so that earlier results stay whole until all the new ones
   * are there.
   */
  Downloads downloads(Backend backend, String field, @Nullable UnitSystem units, boolean withReport)
      throws IOException {
    listedEarlier();
    return new Downloads(backend, field, units, withReport, ScratchFolder.createIn(folder));
  }

  void replaceBy(Downloads downloads, FieldStatus status) throws IOException {
    Map<String, Path> files = downloads.finish(status);
    for (Map.Entry<String, Path> file : files.entrySet()) {
      Path target = resolve(file.getKey());
      requireReplaceable(target, file.getValue());
      if (isPlots(file.getKey())
          && Files.exists(target)
          && Files.mismatch(target, file.getValue()) >= 0
          && !cameTooLate(target)
          && !downloads.offers(target, ResultFolder::isPlots)) {
        throw InputException.of("export.would-replace-plots", "path", target.toString());
      }
    }
    for (String stale : listedEarlier()) {
      if (!isInput(resolve(stale)) && !recordsPlots(stale)) {
        Files.deleteIfExists(resolve(stale));
      }
    }
    Files.writeString(folder.resolve(STATUS), Json.pretty(status));
    for (Map.Entry<String, Path> file : files.entrySet()) {
      Path target = resolve(file.getKey());
      Files.createDirectories(target.getParent());
      Files.move(file.getValue(), target, StandardCopyOption.REPLACE_EXISTING);
    }
  }

  private static boolean isPlots(String path) {
    return path.startsWith("plans/") && Names.kind(path).equals(Names.PLOTS);
  }

  /** Plots that were drawn after their trial's harvest are not in the ground. */
  private static boolean cameTooLate(Path plots) throws IOException {
    Path summary = plots.resolveSibling(Names.PLOTS_SUMMARY);
    return Files.exists(summary)
        && Json.MAPPER.readTree(summary.toFile()).path("afterItsHarvest").asBoolean();
  }

  /** These may be all that is left of plots that are in the ground, so they are never stale. */
  private static boolean recordsPlots(String path) {
    return path.startsWith("plans/") && PLOT_FILES.contains(Names.kind(path));
  }

  /** A file of the whole field, which no status lists. */
  void fetch(Backend backend, String field, String path, @Nullable UnitSystem units)
      throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path file = scratch.newFile();
      if (!backend.download(field, path, units, file)) {
        throw InputException.of("export.withdrawn", "path", path);
      }
      requireReplaceable(resolve(path), file);
      Files.move(file, resolve(path), StandardCopyOption.REPLACE_EXISTING);
    }
  }

  private void requireReplaceable(Path target, Path result) throws IOException {
    if (isInput(target) && Files.mismatch(target, result) >= 0) {
      throw InputException.of("export.would-replace-input", "path", target.toString());
    }
  }

  private boolean isInput(Path file) throws IOException {
    for (Path input : inputs) {
      if (Files.exists(file) && Files.isSameFile(file, input)) {
        return true;
      }
    }
    return false;
  }

  <T> T summary(String result, Class<T> type) {
    try {
      return Json.convert(Json.MAPPER.readTree(resolve(result + ".json").toFile()), type);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<String> listedEarlier() throws IOException {
    Path file = folder.resolve(STATUS);
    if (!Files.exists(file)) {
      return List.of();
    }
    try {
      FieldStatus status = Json.read(Files.readAllBytes(file), FieldStatus.class);
      List<String> paths = new ArrayList<>(List.of(Names.REPORT));
      Arrays.stream(TerminalMake.values()).map(TerminalMake::file).forEach(paths::add);
      status.results().values().forEach(result -> paths.addAll(result.files()));
      return paths;
    } catch (RuntimeException e) {
      throw new InputException(
          file
              + " was not written by Windrow, and would be overwritten; move it, or choose another"
              + " --out",
          e);
    }
  }

  private Path resolve(String path) {
    Path file = folder.resolve(path).normalize();
    if (!file.startsWith(folder)) {
      throw new InputException(
          "the result path " + InputException.quote(path) + " leads out of the folder");
    }
    return file;
  }
}
