package org.windrow.ingest.farm;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.ingest.format.Packaging;
import org.windrow.model.data.LargeFile;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;
import org.windrow.model.result.ImportReport;
import org.windrow.model.runtime.ScratchFolder;

/** Finds the files in folders and zips, each once, with those that belong together as one. */
final class Gathering {
  /** What an operating system leaves on a stick. */
  private static final Pattern LITTER =
      Pattern.compile(
          "(?is)(.*/)?(\\..*|__MACOSX/.*|System Volume Information/.*|Thumbs\\.db|desktop\\.ini)");

  private static final List<String> INDICES = List.of("shx", "sbn", "sbx", "qix", "qmd", "shp.xml");

  private final FarmImport.Companions companions;
  private final ScratchFolder scratch;
  private final Path out;
  private final Ledger ledger;
  private final Map<String, GivenFile> byContent = new LinkedHashMap<>();
  private final Map<String, String> contentOfName = new HashMap<>();

  /** {@code out} is the import's own folder, which is no input even where it lies in one. */
  Gathering(FarmImport.Companions companions, ScratchFolder scratch, Path out, Ledger ledger) {
    this.companions = companions;
    this.scratch = scratch;
    this.out = out.toAbsolutePath().normalize();
    this.ledger = ledger;
  }

  /** By name, so that the order in which they were given plays no part. */
  List<GivenFile> files() {
    return byContent.values().stream().sorted(Comparator.comparing(GivenFile::name)).toList();
  }

  /** Takes a file that an earlier import kept. */
  void addKept(ImportReport.Original kept) {
    Path main = out.resolve(kept.path());
    List<Path> members =
        kept.files().stream()
            .skip(1)
            .map(name -> main.resolveSibling(name.substring(name.lastIndexOf('/') + 1)))
            .collect(Collectors.toCollection(ArrayList::new));
    members.add(0, main);
    if (members.stream().allMatch(Files::isRegularFile)) {
      add(new GivenFile(kept.files(), members, kept.sha256()));
    }
  }

  void add(Path given) throws IOException {
    Path path = given.toAbsolutePath().normalize();
    if (!Files.exists(path)) {
      throw InputException.of("export.no-file", "path", given.toString());
    }
    Path root = requireNonNullElse(path.getParent(), path);
    addAll(Files.isDirectory(path) ? below(path) : List.of(path), root, "", null, 0);
  }

  private List<Path> below(Path folder) throws IOException {
    List<Path> files = new ArrayList<>();
    Files.walkFileTree(
        folder,
        Set.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (attributes.isRegularFile() && !file.startsWith(out)) {
              files.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException cause) {
            ledger.skip(List.of(file.toString()), Fact.of("farm.unreadable"));
            return FileVisitResult.CONTINUE;
          }
        });
    return files.stream().sorted().toList();
  }

  private void addAll(
      List<Path> files, Path root, String prefix, @Nullable Packaging packaging, int depth)
      throws IOException {
    Function<Path, String> nameOf =
        file -> prefix + root.relativize(file).toString().replace(File.separatorChar, '/');
    Map<Path, List<Path>> bundles = new LinkedHashMap<>();
    for (Path file : files) {
      if (LITTER.matcher(nameOf.apply(file)).matches()) {
        ledger.skip(List.of(nameOf.apply(file)), Fact.of("farm.litter"));
      } else {
        bundles.put(file, beside(file));
      }
    }
    bundles.values().stream().flatMap(List::stream).toList().forEach(bundles::remove);
    for (Map.Entry<Path, List<Path>> bundle : bundles.entrySet()) {
      List<Path> members =
          Stream.concat(Stream.of(bundle.getKey()), bundle.getValue().stream()).toList();
      List<String> names = members.stream().map(nameOf).toList();
      try {
        if (Packaging.isPackage(bundle.getKey())) {
          unpack(
              bundle.getKey(),
              names.get(0),
              packaging != null ? packaging : new Packaging(scratch),
              depth);
        } else {
          add(new GivenFile(names, members, digest(members)));
        }
      } catch (InputException e) {
        ledger.skip(names, e.fact());
      } catch (AccessDeniedException | InvalidPathException e) {
        ledger.skip(names, Fact.of("farm.unreadable"));
      }
    }
  }

  /** A shapefile's indices are not read, but they are part of it. */
  private List<Path> beside(Path file) throws IOException {
    String name = String.valueOf(file.getFileName());
    Stream<Path> indices =
        INDICES.stream()
            .filter(ending -> name.matches("(?is).*\\.shp"))
            .map(ending -> name.endsWith("P") ? ending.toUpperCase(Locale.ROOT) : ending)
            .map(ending -> file.resolveSibling(name.substring(0, name.length() - 3) + ending))
            .filter(Files::isRegularFile);
    return Stream.concat(companions.of(file).stream().filter(own -> !own.equals(file)), indices)
        .toList();
  }

  private void unpack(Path zip, String name, Packaging packaging, int depth) throws IOException {
    Path folder = Files.createTempDirectory(scratch.path(), "zip");
    for (Map.Entry<String, Path> member : packaging.unpack(zip, depth).entrySet()) {
      Path target = folder.resolve(member.getKey());
      Files.createDirectories(requireNonNull(target.getParent()));
      Files.move(member.getValue(), target, StandardCopyOption.REPLACE_EXISTING);
    }
    List<Path> files = below(folder);
    if (files.isEmpty()) {
      ledger.skip(List.of(name), Fact.of("farm.empty"));
    }
    addAll(files, folder, name + "/", packaging, depth + 1);
  }

  private void add(GivenFile file) {
    GivenFile same = byContent.get(file.sha256());
    if (same != null) {
      if (!same.name().matches(Pattern.quote(file.name()) + "( \\(\\d+\\))?")) {
        ledger.duplicate(file.names(), same.name());
      }
      return;
    }
    // Every stick has a TASKDATA.XML, and an answer must reach only the one that it is for.
    List<String> names = new ArrayList<>(file.names());
    for (int copy = 2; contentOfName.putIfAbsent(names.get(0), file.sha256()) != null; copy++) {
      names.set(0, file.name() + " (" + copy + ")");
    }
    byContent.put(file.sha256(), new GivenFile(names, file.members(), file.sha256()));
  }

  static String digest(List<Path> members) throws IOException {
    Digest digest = new Digest();
    for (Path member : members) {
      try (InputStream in = Files.newInputStream(member)) {
        byte[] piece;
        do {
          piece = in.readNBytes(LargeFile.PIECE_BYTES);
          digest.add(piece);
        } while (piece.length > 0);
      }
    }
    return digest.whole();
  }
}
