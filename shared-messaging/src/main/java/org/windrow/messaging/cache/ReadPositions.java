package org.windrow.messaging.cache;

import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import org.apache.kafka.common.TopicPartition;
import org.windrow.messaging.kafka.TopicLayout;
import org.windrow.model.event.Topic;

/** How far a cache has read each partition of each topic, and when that was last its end. */
public final class ReadPositions {
  private static final String OF_ONE = " WHERE topic = ? AND part = ?";

  private final Database database;
  private final Clock clock;
  private final Duration trustedFor;

  ReadPositions(Database database, Clock clock, TopicLayout topics) {
    this.database = database;
    this.clock = clock;
    trustedFor = topics.tombstoneRetention().multipliedBy(6).dividedBy(7);
  }

  static void create(Database database) {
    database.create(
        "TABLE positions (topic TEXT, part INT, next INT, time INT, PRIMARY KEY (topic, part))");
  }

  /** The offset of the next record to read. */
  public long next(TopicPartition partition) {
    return database
        .first(
            "SELECT next FROM positions" + OF_ONE,
            row -> row.getLong(1),
            partition.topic(),
            partition.partition())
        .orElse(0L);
  }

  boolean has(TopicPartition partition) {
    return database.exists(
        "SELECT 1 FROM positions" + OF_ONE, partition.topic(), partition.partition());
  }

  void place(TopicPartition partition, long next, long time) {
    database.execute(
        "INSERT OR REPLACE INTO positions VALUES (?, ?, ?, ?)",
        partition.topic(),
        partition.partition(),
        next,
        time);
  }

  /** Never moves back. */
  void advance(TopicPartition partition, long next) {
    place(partition, Math.max(next, next(partition)), clock.millis());
  }

  boolean hasAny(Topic topic) {
    return database.exists("SELECT 1 FROM positions WHERE topic = ?", topic.kafkaName());
  }

  /** Whether deletions may have been missed, or the log is shorter than what was read. */
  boolean isDoubtful(TopicPartition partition, long end) {
    long oldest =
        Topic.named(partition.topic()) == Topic.READINGS_RAW
            ? 0
            : clock.millis() - trustedFor.toMillis();

    // A deletion is a transaction, which takes two offsets. So a log that has gained fewer has
    // had none.
    return database.exists(
        "SELECT 1 FROM positions WHERE topic = ?1 AND part = ?2 AND ((time < ?3 AND next + 1"
            + " < ?4) OR next > ?4)",
        partition.topic(),
        partition.partition(),
        oldest,
        end);
  }

  /** Puts the positions past any log's end, so that they are doubtful. */
  void spoil(List<Topic> topics, int partition) {
    change("UPDATE positions SET next = " + Long.MAX_VALUE, topics, partition);
  }

  void remove(List<Topic> topics, int partition) {
    change("DELETE FROM positions", topics, partition);
  }

  private void change(String change, List<Topic> topics, int partition) {
    database.transaction(
        () ->
            topics.forEach(
                topic -> database.execute(change + OF_ONE, topic.kafkaName(), partition)));
  }

  /** Notes that some partitions are current. */
  void renew(Collection<Integer> partitions) {
    long now = clock.millis();
    String renew = "UPDATE positions SET time = ? WHERE part = ?";
    database.transaction(() -> partitions.forEach(number -> database.execute(renew, now, number)));
  }

  /** The partitions that have not been current for so long. */
  List<Integer> idleFor(Duration time) {
    return database.query(
        "SELECT part FROM positions GROUP BY part HAVING MAX(time) < ?",
        row -> row.getInt(1),
        clock.millis() - time.toMillis());
  }
}
