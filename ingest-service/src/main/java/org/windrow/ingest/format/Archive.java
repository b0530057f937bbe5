package org.windrow.ingest.format;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.runtime.ScratchFolder;

/**
 * Unpacks a zip file. Members are stored under names of our own, never under those in the archive.
 */
final class Archive {
  private static final int MAX_MEMBERS = 20_000;

  private Archive() {}

  static Map<String, Path> unpack(Path file, ScratchFolder scratch) throws IOException {
    // Names that are not marked as UTF-8 are in the code page of DOS.
    try (ZipFile zip = new ZipFile(file.toFile(), Charset.forName("IBM437"))) {
      if (zip.size() > MAX_MEMBERS) {
        throw InputException.of("format.archive-too-many", "most", MAX_MEMBERS);
      }
      if (zip.stream().mapToDouble(entry -> (double) Math.max(0, entry.getSize())).sum()
          > Limits.FILE_BYTES) {
        throw InputException.of("format.archive-too-large", "most", Limits.FILE_BYTES >> 30);
      }
      Map<String, Path> members = new TreeMap<>();
      for (ZipEntry entry : zip.stream().toList()) {
        String name = entry.getName().replace('\\', '/');
        if (name.matches("(?s)/.*|[A-Za-z]:.*|(.*/)?\\.\\.(/.*)?")) {
          throw InputException.of("format.member-outside", "name", name);
        }
        if (!name.endsWith("/") && !name.matches("(?s)(.*/)?(__MACOSX/.*|\\._.*)")) {
          members.put(name, extract(zip, entry, scratch.newFile()));
        }
      }
      return members;
    } catch (ZipException e) {
      throw new InputException(
          Fact.of("format.archive-damaged", "cause", InputException.factOf(e)), e);
    }
  }

  private static Path extract(ZipFile zip, ZipEntry entry, Path target) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
        OutputStream out = Files.newOutputStream(target)) {
      byte[] buffer = new byte[1 << 16];
      long size = 0;
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        size += count;
        if (size > entry.getSize()) {
          throw InputException.of("format.member-too-large", "name", entry.getName());
        }
        out.write(buffer, 0, count);
      }
      if (in.getChecksum().getValue() != entry.getCrc()) {
        throw InputException.of(
            "format.archive-damaged", "cause", Fact.of("format.wrong-checksum"));
      }
    }
    return target;
  }
}
