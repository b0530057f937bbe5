package org.windrow.ingest.format;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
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
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.ScratchFolder;

/**
 * Unpacks an upload's zip files, which share the limits. Members are stored under names of our own,
 * never under those in the archive.
 */
final class Archive {
  private static final int MAX_MEMBERS = 20_000;
  private static final int MOST_DEPTH = 4;
  private static final int MOST_DIRECTORY_BYTES = 16 << 20;

  /** The end of the directory, with the longest comment that may follow it. */
  private static final int TAIL_BYTES = 66_000;

  private final ScratchFolder scratch;
  private int files;
  private double bytes;

  Archive(ScratchFolder scratch) {
    this.scratch = scratch;
  }

  static boolean recognises(String head) {
    return head.startsWith("PK\3\4") || head.startsWith("PK\5\6");
  }

  /** {@code depth} is the number of archives that this one lies in. */
  Map<String, Path> unpack(Path file, int depth) throws IOException {
    if (depth >= MOST_DEPTH) {
      throw InputException.of("format.nested-archive", "most", MOST_DEPTH);
    }
    if (directoryBytes(file) > MOST_DIRECTORY_BYTES) {
      throw InputException.of("format.archive-too-many", "most", MAX_MEMBERS);
    }
    // Names that are not marked as UTF-8 are in the code page of DOS.
    try (ZipFile zip = new ZipFile(file.toFile(), Charset.forName("IBM437"))) {
      files += zip.size();
      if (files > MAX_MEMBERS) {
        throw InputException.of("format.archive-too-many", "most", MAX_MEMBERS);
      }
      bytes += zip.stream().mapToDouble(entry -> (double) Math.max(0, entry.getSize())).sum();
      if (bytes > Limits.FILE_BYTES) {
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

  /** Opening a zip loads its whole directory, so one that is too long must be seen before. */
  private static long directoryBytes(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(file)) {
      int length = (int) Math.min(channel.size(), TAIL_BYTES);
      ByteBuffer tail =
          Binary.at(channel, channel.size() - length, length).order(ByteOrder.LITTLE_ENDIAN);
      String text = StandardCharsets.ISO_8859_1.decode(tail).toString();
      int end = text.lastIndexOf("PK\5\6", length - 22);
      int end64 = text.startsWith("PK\6\7", end - 20) ? text.lastIndexOf("PK\6\6", end - 76) : -1;
      return end64 >= 0
          ? tail.getLong(end64 + 40)
          : end >= 0 ? Integer.toUnsignedLong(tail.getInt(end + 12)) : 0;
    }
  }

  private static Path extract(ZipFile zip, ZipEntry entry, Path target) throws IOException {
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
        OutputStream out = ScratchFolder.write(target)) {
      byte[] buffer = new byte[1 << 16];
      long size = 0;
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        Cancellation.check();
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
