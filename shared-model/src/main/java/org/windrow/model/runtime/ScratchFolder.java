package org.windrow.model.runtime;

import static java.util.Objects.requireNonNull;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;

/** A temporary folder that goes, with all that is in it, when it is closed. */
public final class ScratchFolder implements AutoCloseable {
  /** Room is checked before any work, and again each time that a file has grown by so much. */
  private static final long STEP_BYTES = 4 << 20;

  /** A large file leaves this much free, since a broker or a cache may share the disk. */
  private static final long MOST_BYTES_LEFT_FREE = 64 << 20;

  private final Path path;
  private final @Nullable FolderLock lock;

  public ScratchFolder(Path path) {
    this(path, null);
  }

  private ScratchFolder(Path path, @Nullable FolderLock lock) {
    this.path = path;
    this.lock = lock;
  }

  /** Within the {@link ProcessFolder}. It and its files throw {@link ScratchException}. */
  public static ScratchFolder create() {
    Path parent = ProcessFolder.claim();
    requireFree(parent, STEP_BYTES);
    try {
      return new ScratchFolder(Files.createTempDirectory(parent, null));
    } catch (IOException e) {
      throw new ScratchException(e);
    }
  }

  /**
   * On the disk that its files will be moved to. If this process is killed, the next that makes one
   * there clears it.
   */
  public static ScratchFolder createIn(Path parent) throws IOException {
    FolderLock lock = FolderLock.onNewFolderIn(parent);
    return new ScratchFolder(lock.folder(), lock);
  }

  public Path path() {
    return path;
  }

  public Path newFile() throws IOException {
    return Files.createTempFile(path, "part", "");
  }

  /**
   * Writes a temporary file, such that a full disk is never taken for a fault of what is copied.
   */
  public static OutputStream write(Path file) throws IOException {
    long leftFree = Math.min(MOST_BYTES_LEFT_FREE, file.toFile().getTotalSpace() / 10);
    return new FilterOutputStream(Files.newOutputStream(file)) {
      private long unchecked;

      @Override
      public void write(int oneByte) {
        write(new byte[] {(byte) oneByte}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int from, int count) {
        unchecked += count;
        if (unchecked >= STEP_BYTES) {
          unchecked = 0;
          requireFree(file, leftFree);
        }
        try {
          out.write(bytes, from, count);
        } catch (IOException e) {
          throw new ScratchException(e);
        }
      }
    };
  }

  /** Whether a file's disk has less room than this. Some file systems give no sizes at all. */
  public static boolean hasLessFree(Path file, long bytes) {
    return file.toFile().getUsableSpace() < bytes && file.toFile().getTotalSpace() > 0;
  }

  private static void requireFree(Path file, long bytes) {
    if (hasLessFree(file, bytes)) {
      throw new ScratchException(Fact.of("status.disk-full"), null);
    }
  }

  @Override
  public void close() throws IOException {
    try (lock) {
      if (Files.exists(path)) {
        try (Stream<Path> files = Files.walk(path)) {
          for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
            Files.deleteIfExists(file);
          }
        } catch (UncheckedIOException e) {
          throw requireNonNull(e.getCause());
        }
      }
    }
  }
}
