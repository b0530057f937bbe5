package org.windrow.cli;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.windrow.model.runtime.ScratchFolder;

/**
 * Zips the files that belong together, where a format has several: a shapefile, a raster with side
 * files, task data or ADAPT.
 */
public final class Bundle {
  private static final String SHAPEFILE_ENDINGS = "(?i)\\.(shp|dbf|prj|cpg)|-Deere-Metadata\\.json";

  private static final String RASTER_ENDINGS = "(?i)\\.(tfw|prj|tiff?\\.(aux\\.xml|msk))";

  private Bundle() {}

  /** The files that a path stands for, which for most formats is only itself. */
  public static List<Path> members(Path path) throws IOException {
    String name = String.valueOf(path.getFileName());
    boolean folder = Files.isDirectory(path);
    if (!folder
        && !(Files.exists(path)
            && name.matches("(?i).*\\.(shp|tiff?)|TASKDATA\\.XML|adapt\\.json"))) {
      return List.of(path);
    }
    Path parent = folder ? path : path.toAbsolutePath().getParent();
    String stem = Pattern.quote(name.replaceFirst("\\.[^.]*$", ""));
    String pattern =
        name.equalsIgnoreCase("adapt.json") || (folder && Files.exists(path.resolve("adapt.json")))
            ? "(?i)adapt\\.json|.*\\.(parquet|tiff?)"
            : folder || name.equalsIgnoreCase("TASKDATA.XML")
                ? "(?i).*\\.(xml|bin)"
                : Pattern.quote(name)
                    + "|"
                    + stem
                    + "("
                    + (name.matches("(?i).*\\.shp") ? SHAPEFILE_ENDINGS : RASTER_ENDINGS)
                    + ")";
    try (Stream<Path> files = Files.list(parent)) {
      List<Path> members =
          files
              .filter(Files::isRegularFile)
              .filter(file -> String.valueOf(file.getFileName()).matches(pattern))
              .sorted()
              .toList();
      return members.size() == 1 && name.matches("(?i).*\\.tiff?") ? List.of(path) : members;
    }
  }

  /**
   * The one file to upload. The same members always give the same bytes, and so the same revision.
   */
  public static Path pack(Path path, ScratchFolder scratch) throws IOException {
    List<Path> members = members(path);
    if (members.equals(List.of(path))) {
      return path;
    }
    Path zip = scratch.newFile();
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(ScratchFolder.write(zip)))) {
      out.setLevel(Deflater.BEST_SPEED);
      for (Path member : members) {
        ZipEntry entry = new ZipEntry(String.valueOf(member.getFileName()));
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        out.putNextEntry(entry);
        Files.copy(member, out);
      }
    }
    return zip;
  }
}
