package org.windrow.model.event;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.Arrays;
import java.util.Optional;
import org.windrow.model.data.Table;
import org.windrow.model.runtime.FieldCaches;

/**
 * The tables that this process has just written or read, by the hash of their content. Several jobs
 * and exports read each, and parsing it again would cost more than most of them.
 */
public final class RecentTables {
  /** With assertions on, as in tests, a job that changes its input is caught. */
  private static final boolean CHECKED = RecentTables.class.desiredAssertionStatus();

  private record Kept(Table table, int hash) {}

  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 8;
  private static final Cache<String, Kept> KEPT =
      FieldCaches.of(
          MOST_BYTES,
          kept -> (long) Double.BYTES * kept.table().rows() * kept.table().names().size());

  private RecentTables() {}

  /** Whether a table of so many chunks can be kept. */
  public static boolean fits(Manifest.Entry part) {
    return part.columns() != null && Chunks.mostTableBytes(part.chunks()) <= MOST_BYTES;
  }

  /** Takes a table as a reader of its chunks would get it. */
  static void keep(Manifest.Entry part, Table table) {
    if (fits(part)) {
      KEPT.put(key(part), new Kept(table.copy(), hash(table)));
    }
  }

  /** The caller may add columns to the table, but not change those that it has. */
  public static Optional<Table> find(Manifest.Entry part) {
    Optional<Kept> kept = Optional.ofNullable(KEPT.getIfPresent(key(part)));
    if (kept.isPresent() && kept.get().hash() != hash(kept.get().table())) {
      throw new IllegalStateException("a column of " + part.name() + " was changed in place");
    }
    return kept.map(found -> found.table().copy());
  }

  private static String key(Manifest.Entry part) {
    return part.revision() + part.columns();
  }

  private static int hash(Table table) {
    return CHECKED
        ? table.names().stream()
            .mapToInt(
                name ->
                    table.hasNumbers(name)
                        ? Arrays.hashCode(table.column(name))
                        : Arrays.hashCode(table.textColumn(name)))
            .sum()
        : 0;
  }
}
