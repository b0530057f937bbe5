package org.windrow.messaging.cache;

import java.util.UUID;
import org.windrow.messaging.kafka.TopicLayout;

/** The tables of a cache, and what they were made for. */
final class CacheLayout {
  private static final String VERSION = "5";

  private CacheLayout() {}

  /** Empties a cache that was made for other topics or in another layout, and returns its id. */
  static String prepare(Database database, TopicLayout topics) {
    database.execute("CREATE TABLE IF NOT EXISTS cache (made_for TEXT, id TEXT)");
    String madeFor = VERSION + "/" + topics.identity();
    if (!database.exists("SELECT 1 FROM cache WHERE made_for = ?", madeFor)) {
      database.transaction(() -> create(database, madeFor));
      // A file of an earlier layout can shrink only after this.
      database.run("VACUUM");
    }
    return database.texts("SELECT id FROM cache").get(0);
  }

  private static void create(Database database, String madeFor) {
    database
        .texts("SELECT name FROM sqlite_master WHERE type = 'table' AND name != 'cache'")
        .forEach(table -> database.run("DROP TABLE " + table));
    ReadPositions.create(database);
    PartitionSet.create(database, PartitionSet.HOME);
    PartitionSet.create(database, PartitionSet.UNREAD);
    RecordStore.create(database);
    ScreenedLog.create(database);
    LiveLog.create(database);
    FieldIndex.create(database);
    database.execute("DELETE FROM cache");
    database.execute("INSERT INTO cache VALUES (?, ?)", madeFor, UUID.randomUUID().toString());
  }
}
