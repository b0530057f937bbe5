package org.windrow.dashboard.export;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** A zip archive whose bytes depend on its content alone. */
final class Zip {
  static final LocalDateTime FIXED_TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  private Zip() {}

  static Export.Writing of(List<Map.Entry<String, Export.Writing>> files) {
    return out -> write(files, out);
  }

  static void write(List<Map.Entry<String, Export.Writing>> files, OutputStream out)
      throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      zip.setLevel(Deflater.BEST_SPEED);
      for (Map.Entry<String, Export.Writing> file : files) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(FIXED_TIME);
        zip.putNextEntry(entry);
        OutputStream buffered = new BufferedOutputStream(zip, 1 << 16);
        file.getValue().writeTo(buffered);
        buffered.flush();
      }
    }
  }
}
