package org.windrow.messaging.cache;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.windrow.model.event.KeptKey;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.Screened;

/**
 * The batches that a clearing has voided, until they are deleted from the kept and the screened
 * topic.
 */
public final class VoidedReadings {

  /**
   * A batch that a clearing has voided, and whose screened chunks, at most so many, are still on
   * their topic.
   */
  public record Retraction(String field, String layer, long offset, int chunks) {}

  private final Database database;
  private final LiveArchive archive;

  VoidedReadings(Database database, LiveArchive archive) {
    this.database = database;
    this.archive = archive;
  }

  static void create(Database database) {
    database.create(
        "TABLE voids (part INT, field TEXT, layer TEXT, at INT, PRIMARY KEY (part, at))",
        "TABLE retractions (part INT, field TEXT, layer TEXT, at INT, readings INT, bytes INT,"
            + " PRIMARY KEY (part, at))");
  }

  /**
   * Whether some of a partition's voided batches are yet to be deleted from the kept or the
   * screened topic.
   */
  public boolean hasVoids(int partition) {
    return database.exists(
        "SELECT 1 FROM voids WHERE part = ?1 UNION ALL SELECT 1 FROM retractions WHERE part = ?1"
            + " UNION ALL SELECT 1 FROM archive WHERE part = ?1 AND void",
        partition);
  }

  /**
   * Finds the batches of the archived layers that a clearing has voided, and lists them as {@link
   * #voids}.
   */
  public void listVoidArchives(int partition) {
    for (String field :
        database.texts("SELECT DISTINCT field FROM archive WHERE part = ? AND void", partition)) {
      for (LiveArchive.Layer layer : archive.layers(field, true)) {
        archive.read(
            partition,
            field,
            layer,
            (offset, copy) -> {
              synchronized (database.owner) {
                voidKept(copy, offset);
              }
            });
        database.execute(
            "DELETE FROM archive WHERE field = ? AND layer = ? AND void", field, layer.id());
      }
    }
  }

  /** The next kept batches that a clearing has voided, and that are still on their topic. */
  public List<KeptKey> voids(int partition, long after) {
    return database.query(
        "SELECT field, layer, at FROM voids WHERE part = ? AND at > ? ORDER BY at LIMIT 5000",
        row -> new KeptKey(row.getString(1), row.getString(2), row.getLong(3)),
        partition,
        after);
  }

  /** The first few before an offset. */
  public List<Retraction> retractions(int partition, long before) {
    return database.query(
        "SELECT field, layer, at, readings, bytes FROM retractions WHERE part = ? AND at < ? ORDER"
            + " BY at LIMIT 2000",
        row ->
            new Retraction(
                row.getString(1),
                row.getString(2),
                row.getLong(3),
                Screened.mostChunks(row.getInt(4), row.getInt(5))),
        partition,
        before);
  }

  public void finish(int partition, List<Retraction> done) {
    String delete = "DELETE FROM retractions WHERE part = ? AND at = ?";
    database.transaction(
        () -> done.forEach(each -> database.execute(delete, partition, each.offset())));
  }

  void voidKept(Event copy, long rawOffset) {
    database.execute(
        "INSERT OR IGNORE INTO voids VALUES (?, ?, ?, ?)",
        copy.partition(),
        copy.key().field(),
        requireNonNull(copy.live()).layer(),
        rawOffset);
    retract(copy, rawOffset);
  }

  void retract(Event event, long rawOffset) {
    LiveBatch batch = requireNonNull(event.live());
    database.execute(
        "INSERT OR IGNORE INTO retractions VALUES (?, ?, ?, ?, ?, ?)",
        event.partition(),
        event.key().field(),
        batch.layer(),
        rawOffset,
        batch.readings().size(),
        requireNonNull(event.value()).length);
  }
}
