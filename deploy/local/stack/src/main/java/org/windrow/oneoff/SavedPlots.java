package org.windrow.oneoff;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.windrow.fact.Fact;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.Chunks;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.Status;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.PlanDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.job.DrawingContext;
import org.windrow.model.job.Drawings;
import org.windrow.model.job.Job;
import org.windrow.model.job.Progress;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;

/**
 * The plans' plots that an earlier analysis left in a folder of results. With no server, that
 * folder is their only record. The files for people are rounded and may be in any units, so the
 * plots are also kept there as they were stored.
 */
final class SavedPlots {
  private static final String RECORD = "drawings.windrow";

  private record Drawing(Status status, Manifest manifest, List<byte[]> chunks) {}

  private record PlanRecord(List<Drawing> drawings) {}

  private final ScratchStore store;
  private final FieldDescription field;

  /** By plan, the plots of a folder that has no such record, as a server's results have none. */
  private final Map<String, Path> unrecorded = new HashMap<>();

  SavedPlots(ScratchStore store) {
    this.store = store;
    field = store.graph().field();
  }

  /** Puts the folder's plots in the store, as a server would have them by now. */
  void load(Path results) throws IOException {
    for (PlanDescription plan : field.allPlans()) {
      String plots = Names.plots(plan.id());
      List<Drawing> drawings = read(results.resolve(Names.path(plots, RECORD)));
      for (Drawing drawing : drawings) {
        add(drawing.status(), new Chunks.Encoded(drawing.manifest(), drawing.chunks()));
      }
      Path shown = results.resolve(Names.path(plots, Names.PLOTS));
      if (drawings.isEmpty() && Files.exists(shown)) {
        unrecorded.put(plan.id(), shown);
      }
      makeDueCopies(store.graph().job(plots).orElseThrow());
    }
  }

  private List<Drawing> read(Path file) throws IOException {
    if (!Files.exists(file)) {
      return List.of();
    }
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      return Json.read(in.readAllBytes(), PlanRecord.class).drawings().stream()
          .filter(drawing -> drawing.status().field().equals(field.id()))
          .toList();
    } catch (ZipException | EOFException | InputException e) {
      throw new InputException(Fact.of("plan.unreadable-saved-plots", "path", file.toString()), e);
    }
  }

  private void makeDueCopies(Job plots) throws IOException {
    Optional<Drawings.Copy> copy = Drawings.dueCopy(plots, store.progress(field.id()));
    if (copy.isPresent()) {
      Status from = copy.get().from();
      add(from, store.encoded(from).orElseThrow().named(copy.get().to()));
      makeDueCopies(plots);
    }
  }

  private void add(Status from, Chunks.Encoded plots) throws IOException {
    Status.Outcome outcome =
        Status.Outcome.of(
            requireNonNull(from.outcome()).basis(), store.add(plots.worded(field.wording())));
    store.add(
        new Status(field.id(), plots.manifest().name(), from.topic(), Status.State.DONE, outcome));
  }

  /** Plots that were saved with no record are drawn again, and must come out the same. */
  Document draw(Task.DrawPlots task, Stage stage, Inputs inputs) throws IOException {
    Path shown = unrecorded.get(task.plan().id());
    if (shown == null) {
      return stage.compute(task, inputs);
    }
    DrawingContext context = DrawingContext.of(inputs.context());
    Document plots =
        stage.compute(
            task,
            new Inputs(
                inputs.documents(),
                inputs.live(),
                (cameAfterTheirTrial(shown) ? context : context.beforeItsTrial()).texts()));
    if (!Arrays.equals(plots.blob(Names.PLOTS).bytes(), Files.readAllBytes(shown))) {
      throw InputException.of("plan.saved-plots-differ", "path", shown.toString());
    }
    return plots;
  }

  private static boolean cameAfterTheirTrial(Path shown) throws IOException {
    Path summary = shown.resolveSibling(Names.PLOTS_SUMMARY);
    return Files.exists(summary)
        && Json.read(Files.readAllBytes(summary), JsonNode.class).path("afterItsTrial").asBoolean();
  }

  void save(Path results) throws IOException {
    Progress progress = store.progress(field.id());
    for (PlanDescription plan : field.allPlans()) {
      String record = Names.path(Names.plots(plan.id()), RECORD);
      String folder = Names.path(record, "");
      List<Drawing> drawings = new ArrayList<>();
      for (Job job : progress.jobs()) {
        Status status = progress.statuses().get(job.name());
        if (job.isKept() && job.name().startsWith(folder) && status != null) {
          store
              .encoded(status)
              .ifPresent(
                  plots -> drawings.add(new Drawing(status, plots.manifest(), plots.chunks())));
        }
      }
      if (!drawings.isEmpty()) {
        write(new PlanRecord(drawings), results.resolve(record));
      }
    }
  }

  private static void write(PlanRecord record, Path file) throws IOException {
    Path partial = Files.createDirectories(file.getParent()).resolve(RECORD + ".partial");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(partial))) {
      out.write(Json.write(record));
    }
    Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
  }
}
