package org.windrow.messaging.cache;

import java.util.Set;

/** Some partition numbers that a replica remembers across restarts. */
public final class PartitionSet {
  static final String HOME = "home";
  static final String UNREAD = "unread";

  private final Database database;
  private final String table;

  PartitionSet(Database database, String table) {
    this.database = database;
    this.table = table;
  }

  static void create(Database database, String table) {
    database.create("TABLE " + table + " (part INT PRIMARY KEY)");
  }

  public Set<Integer> get() {
    return Set.copyOf(database.query("SELECT part FROM " + table, row -> row.getInt(1)));
  }

  public void set(Set<Integer> partitions) {
    synchronized (database.owner) {
      if (!partitions.equals(get())) {
        database.transaction(
            () -> {
              database.execute("DELETE FROM " + table);
              partitions.forEach(this::add);
            });
      }
    }
  }

  void add(int partition) {
    database.execute("INSERT OR IGNORE INTO " + table + " VALUES (?)", partition);
  }
}
