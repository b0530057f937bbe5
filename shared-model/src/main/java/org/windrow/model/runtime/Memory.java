package org.windrow.model.runtime;

/** A job that cannot fit fails before it fills the heap, which other fields share. */
public final class Memory {
  private Memory() {}

  public static boolean has(long bytes) {
    return bytes < Runtime.getRuntime().maxMemory();
  }

  public static void require(long bytes) {
    if (!has(bytes)) {
      throw new OutOfMemoryError((bytes >> 20) + " MB needed");
    }
  }
}
