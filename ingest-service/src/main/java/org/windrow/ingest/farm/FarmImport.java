package org.windrow.ingest.farm;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Point;
import org.locationtech.jts.geom.util.GeometryFixer;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.LayerKind;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldList;
import org.windrow.model.result.ImportReport;
import org.windrow.model.result.ImportRequest;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.spatial.geometry.Antimeridian;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.text.Decimals;

/**
 * Sorts a farm's files into fields and layers, and writes a description of each field. The folder
 * keeps the files, and all of them are sorted again each time, so an answer or a later file can
 * change what an earlier one became. Fields keep their ids.
 */
public final class FarmImport {
  private static final long READINGS_KEPT = 1_000_000;

  /** Gives the files that a path stands for, such as a shapefile's. */
  public interface Companions {
    List<Path> of(Path file) throws IOException;
  }

  private final ImportRequest request;
  private final Consumer<Fact> progress;
  private final Ledger ledger;
  private final LoadingCache<Selection, Document> read =
      Caffeine.newBuilder()
          .maximumWeight(READINGS_KEPT)
          .<Selection, Document>weigher((key, document) -> document.table(Names.READINGS).rows())
          .build(Selection::read);

  public FarmImport(ImportRequest request, Function<Fact, String> words, Consumer<Fact> progress) {
    this.request = request;
    this.progress = progress;
    ledger = new Ledger(words);
  }

  public ImportReport run(Companions companions) throws IOException {
    Optional<ImportReport> earlier = earlier();
    Path answersFile = request.answers();
    Answers answers = answersFile == null ? Answers.NONE : Answers.read(answersFile);
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Gathering gathering = new Gathering(companions, scratch, request.out(), ledger);
      earlier.ifPresent(report -> report.originals().forEach(gathering::addKept));
      for (Path path : request.paths()) {
        gathering.add(path);
      }
      List<GivenFile> files = gathering.files();
      FileSorter sorter = new FileSorter(ledger, read::get);
      for (int k = 0; k < files.size(); k++) {
        GivenFile file = files.get(k);
        progress.accept(
            Fact.of("farm.reading", "file", file.name(), "number", k + 1, "count", files.size()));
        sorter.add(file, answers.of(file));
      }
      List<FarmField> fields = place(sorter, earlier);
      List<ImportReport.Original> originals = keep(files, sorter, earlier);
      List<ImportReport.Field> described = new ArrayList<>();
      for (FarmField field : fields) {
        describe(field, earlier, scratch).ifPresent(described::add);
      }
      described.sort(Comparator.comparing(ImportReport.Field::id));
      ImportReport report = ledger.report(request.farm(), described, originals);
      FieldFolder.write(request.out().resolve(ImportReport.FILE), Json.pretty(report));
      return report;
    }
  }

  private Optional<ImportReport> earlier() throws IOException {
    Path file = request.out().resolve(ImportReport.FILE);
    if (!Files.exists(file)) {
      return Optional.empty();
    }
    ImportReport report;
    try {
      report = Json.read(Files.readAllBytes(file), ImportReport.class);
    } catch (InputException e) {
      throw e.at(file.toString());
    }
    if (!request.farm().equals(report.farm())) {
      throw InputException.of(
          "farm.other-farm", "folder", request.out().toString(), "farm", report.farm());
    }
    return Optional.of(report);
  }

  private List<FarmField> place(FileSorter sorter, Optional<ImportReport> earlier) {
    FarmMap map = new FarmMap();
    for (ImportReport.Field field : earlier.map(ImportReport::fields).orElse(List.of())) {
      map.addKnown(
          field.id(), field.name(), GeoJson.read(field.outline().toString()), field.boundary());
    }
    for (FieldList.Entry field : request.stored()) {
      if (field.outline() != null) {
        map.addKnown(
            field.id(),
            requireNonNullElse(field.name(), field.id()),
            GeometryFixer.fix(GeoJson.read(field.outline().toString())),
            List.of());
      }
    }
    sorter.boundaries().forEach(map::add);
    map.draw(sorter.pieces());
    for (Piece piece : sorter.pieces()) {
      int unplaced = Share.deal(piece, map.fields(), read::get);
      if (unplaced == piece.summary().records()) {
        ledger.skip(piece.file().names(), Fact.of("farm.in-no-field"));
      }
      ledger.unplaced(piece.file().name(), unplaced);
    }
    FieldNames.give(
        request.farm(), map.fields(), request.stored().stream().map(FieldList.Entry::id).toList());
    return map.fields();
  }

  /** A file of no use is not kept, unless it was before. */
  private List<ImportReport.Original> keep(
      List<GivenFile> files, FileSorter sorter, Optional<ImportReport> earlier) throws IOException {
    Set<String> wanted = new HashSet<>();
    sorter.pieces().forEach(piece -> wanted.add(piece.file().sha256()));
    sorter.boundaries().forEach(boundary -> wanted.add(boundary.file().sha256()));
    earlier.ifPresent(report -> report.originals().forEach(kept -> wanted.add(kept.sha256())));
    List<ImportReport.Original> originals = new ArrayList<>();
    for (GivenFile file : files) {
      if (wanted.contains(file.sha256()) || ledger.asksOf(file.name())) {
        originals.add(new ImportReport.Original(file.names(), file.sha256(), file.keptPath()));
        for (Path member : file.members()) {
          Path main = request.out().resolve(file.keptPath());
          keep(member, main.resolveSibling(String.valueOf(member.getFileName())));
        }
      }
    }
    return originals;
  }

  private void keep(Path file, Path target) throws IOException {
    if (!request.dryRun() && !Files.exists(target)) {
      FieldFolder.copy(Files.newInputStream(file), target);
    }
  }

  /** Empty for a field of which no file says anything. */
  private Optional<ImportReport.Field> describe(
      FarmField field, Optional<ImportReport> earlier, ScratchFolder scratch) throws IOException {
    String id = requireNonNull(field.id);
    List<ImportReport.Layer> before =
        earlier.stream()
            .flatMap(report -> report.fields().stream())
            .filter(each -> each.id().equals(id))
            .flatMap(each -> each.layers().stream())
            .toList();
    if (field.shares.isEmpty() && field.isDrawn() && before.isEmpty()) {
      return Optional.empty();
    }
    FieldFolder folder = new FieldFolder(request.out(), id, field.name);
    List<Operation> operations = Operation.among(Copies.without(field.shares, read::get, ledger));
    List<ImportReport.Layer> layers = new ArrayList<>();
    List<String> ids = LayerNames.ids(operations, before, folder.layersBeside(before));
    for (int k = 0; k < operations.size(); k++) {
      Operation operation = operations.get(k);
      layers.add(layer(operation, ids.get(k), operation.season(operations), folder, scratch));
    }
    folder.update(before, layers);
    if (!field.isDrawn()) {
      folder.bound(field.outline(), !request.dryRun());
    }
    folder.save();
    Point middle = field.outline().getInteriorPoint();
    return Optional.of(
        new ImportReport.Field(
            id,
            folder.name(field.name),
            Decimals.significant(field.hectares(), 3),
            Math.rint(1e5 * Antimeridian.wrapped(middle.getX())) / 1e5,
            Math.rint(1e5 * middle.getY()) / 1e5,
            layers,
            List.copyOf(field.boundary),
            Json.MAPPER.readTree(GeoJson.write(field.outline()))));
  }

  private ImportReport.Layer layer(
      Operation operation,
      String id,
      @Nullable String season,
      FieldFolder folder,
      ScratchFolder scratch)
      throws IOException {
    Piece first = operation.first();
    ObjectNode settings = Json.MAPPER.createObjectNode().put("id", id);
    if (operation.isWhole()) {
      settings.put("file", "../" + first.file().keptPath()).setAll(first.selection().settings());
    } else {
      Path table = scratch.newFile();
      ObjectNode reading = Extract.write(operation, read::get, table);
      // Other readings have another name, so the description shows that the field has changed.
      String name =
          "inputs/" + id + "-" + Gathering.digest(List.of(table)).substring(0, 8) + ".csv";
      keep(table, folder.resolve(name));
      Files.delete(table);
      settings.put("file", name).setAll(reading);
    }
    String crop = first.kind() == LayerKind.YIELD ? operation.subject() : null;
    Optional.ofNullable(crop).ifPresent(known -> settings.put("crop", known));
    Optional.ofNullable(season).ifPresent(known -> settings.put("season", known));
    return new ImportReport.Layer(
        id, first.kind(), season, crop, operation.readings(), operation.files(), settings);
  }
}
