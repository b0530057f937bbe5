package org.windrow.messaging.cache;

import java.util.List;

/** The orders to take deleted fields out of Kafka that are not yet carried out to the end. */
public final class ErasureOrders {
  /** To rid a partition of what it held of a field up to some offset and time. */
  public record Order(int partition, String field, long offset, long time) {}

  private final Database database;

  ErasureOrders(Database database) {
    this.database = database;
  }

  static void create(Database database) {
    database.create(
        "TABLE erasures (part INT, field TEXT, at INT, time INT, PRIMARY KEY (part, at))");
  }

  void note(Order order) {
    database.execute(
        "INSERT OR REPLACE INTO erasures VALUES (?, ?, ?, ?)",
        order.partition(),
        order.field(),
        order.offset(),
        order.time());
  }

  public List<Order> open() {
    return database.query(
        "SELECT part, field, at, time FROM erasures ORDER BY at",
        row -> new Order(row.getInt(1), row.getString(2), row.getLong(3), row.getLong(4)));
  }

  public void finish(Order last) {
    database.execute(
        "DELETE FROM erasures WHERE part = ? AND at <= ?", last.partition(), last.offset());
  }
}
