package org.windrow.model.runtime;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Marks a temporary folder as in use. The system drops a lock when its process ends, however that
 * happens, so a folder whose lock is free has been left behind. A process id could not tell that
 * across containers, or once it is used again.
 *
 * <p>The lock is a file beside the folder, and is taken before the folder is made.
 */
final class FolderLock implements Closeable {
  private static final String PREFIX = "windrow-scratch-";
  private static final String SUFFIX = ".lock";
  private static final Pattern NAME = Pattern.compile("(" + PREFIX + "[0-9a-f-]{36})(\\.lock)?");

  /**
   * To close any channel on a file drops all of this process's locks on it, so these are never
   * tried.
   */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  private final Path folder;
  private final FileChannel channel;

  private FolderLock(Path folder) throws IOException {
    this.folder = folder;
    channel =
        FileChannel.open(
            file(), StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
  }

  /** Makes a folder that only this user can read, and clears those that were left beside it. */
  static synchronized FolderLock onNewFolderIn(Path parent) throws IOException {
    while (true) {
      String name = PREFIX + UUID.randomUUID();
      OWN.add(name);
      FolderLock lock = new FolderLock(parent.resolve(name));
      // Another process may have taken the new file for a leftover.
      if (lock.isTaken(true) && Files.exists(lock.file())) {
        // First, since the leftovers may be what fills the disk.
        clearLeftovers(parent, Files.getOwner(lock.file()));
        lock.makeFolder();
        return lock;
      }
      lock.close();
    }
  }

  private void makeFolder() throws IOException {
    try {
      if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
        Files.createDirectory(
            folder,
            PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
      } else {
        Files.createDirectory(folder);
      }
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** Tries to take the lock. Some network file systems have none. */
  private boolean isTaken(boolean whereThereAreNoLocks) {
    try {
      return channel.tryLock() != null;
    } catch (IOException e) {
      return whereThereAreNoLocks;
    }
  }

  private static void clearLeftovers(Path parent, UserPrincipal user) throws IOException {
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent, PREFIX + "*")) {
      for (Path entry : entries) {
        Matcher name = NAME.matcher(String.valueOf(entry.getFileName()));
        if (name.matches() && !OWN.contains(name.group(1))) {
          clearIfLeft(entry, parent.resolve(name.group(1)), user);
        }
      }
    }
  }

  private static void clearIfLeft(Path entry, Path folder, UserPrincipal user) {
    try {
      if (!Files.getOwner(entry, LinkOption.NOFOLLOW_LINKS).equals(user)) {
        return;
      }
      FolderLock lock = new FolderLock(folder);
      try (lock.channel) {
        if (lock.isTaken(false)) {
          new ScratchFolder(folder).close();
          lock.close();
        }
      }
    } catch (IOException e) {
      System.getLogger(FolderLock.class.getName())
          .log(System.Logger.Level.DEBUG, "Left " + folder, e);
    }
  }

  Path folder() {
    return folder;
  }

  Path file() {
    return folder.resolveSibling(folder.getFileName() + SUFFIX);
  }

  /** Call it once the folder is gone. */
  @Override
  public void close() throws IOException {
    try (channel) {
      Files.deleteIfExists(file());
    } finally {
      OWN.remove(String.valueOf(folder.getFileName()));
    }
  }
}
