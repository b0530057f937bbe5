package org.windrow.cli;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.windrow.model.ScratchFolder;

/** Zips the files that belong together, where a format has several: a shapefile, or task data. */
final class Bundle {
  private static final String SHAPEFILE_ENDINGS = "(?i)\\.(shp|dbf|prj|cpg)|-Deere-Metadata\\.json";

  private Bundle() {}

  /**
   * The files that a path stands for; only itself, unless it is a .shp, a TASKDATA.XML or a folder.
   */
  static List<Path> members(Path path) throws IOException {
    String name = String.valueOf(path.getFileName());
    boolean shapefile = name.matches("(?i).*\\.shp") && Files.exists(path);
    if (!Files.isDirectory(path)
        && !shapefile
        && !(name.equalsIgnoreCase("TASKDATA.XML") && Files.exists(path))) {
      return List.of(path);
    }
    String stem = shapefile ? name.substring(0, name.length() - ".shp".length()) : "";
    try (Stream<Path> files =
        Files.list(Files.isDirectory(path) ? path : path.toAbsolutePath().getParent())) {
      return files
          .filter(Files::isRegularFile)
          .filter(
              file -> {
                String member = String.valueOf(file.getFileName());
                return shapefile
                    ? member.startsWith(stem)
                        && member.substring(stem.length()).matches(SHAPEFILE_ENDINGS)
                    : member.matches("(?i).*\\.(xml|bin)");
              })
          .sorted()
          .toList();
    }
  }

  /**
   * The one file to upload. The same members always give the same bytes, and so the same revision.
   */
  static Path pack(Path path, ScratchFolder scratch) throws IOException {
    List<Path> members = members(path);
    if (members.equals(List.of(path))) {
      return path;
    }
    Path zip = scratch.newFile();
    try (ZipOutputStream out =
        new ZipOutputStream(new BufferedOutputStream(Files.newOutputStream(zip)))) {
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
