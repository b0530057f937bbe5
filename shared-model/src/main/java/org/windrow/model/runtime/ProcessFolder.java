package org.windrow.model.runtime;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The one folder, within the system's temporary one, that has all of this process's temporary
 * files. Libraries unpack their native code there too. If the process is killed, the next one
 * clears it.
 */
public final class ProcessFolder {
  static final Path PARENT = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();

  /** Java 17 reads the first only once, so zstd must be told by its own name. */
  private static final List<String> SETTINGS = List.of("java.io.tmpdir", "ZstdTempFolder");

  private static @Nullable FolderLock lock;

  private ProcessFolder() {}

  /**
   * Makes the folder if need be, as it is when the system has tidied away that of a long run. Call
   * it before any library starts.
   */
  public static synchronized Path claim() {
    if (lock == null || !Files.exists(lock.file()) || !Files.exists(lock.folder())) {
      try {
        lock = FolderLock.onNewFolderIn(PARENT);
      } catch (IOException e) {
        throw new ScratchException(e);
      }
      // These go last at an exit, after the shutdown hooks and after the libraries' own files.
      lock.file().toFile().deleteOnExit();
      lock.folder().toFile().deleteOnExit();
      for (String setting : SETTINGS) {
        System.setProperty(setting, lock.folder().toString());
      }
    }
    return lock.folder();
  }
}
