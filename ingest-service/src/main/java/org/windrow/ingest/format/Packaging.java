package org.windrow.ingest.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.windrow.model.runtime.ScratchFolder;

/** Opens a zip that only carries files, as that of a USB stick does. One is for one outer zip. */
public final class Packaging {
  private final Archive archive;

  public Packaging(ScratchFolder scratch) {
    archive = new Archive(scratch);
  }

  /** A workbook and a KMZ are zips too, but each is one file. */
  public static boolean isPackage(Path file) {
    return String.valueOf(file.getFileName()).matches("(?is).*\\.zip");
  }

  /** Its files by name. {@code depth} is the number of zips that it lies in. */
  public Map<String, Path> unpack(Path zip, int depth) throws IOException {
    return archive.unpack(zip, depth);
  }
}
