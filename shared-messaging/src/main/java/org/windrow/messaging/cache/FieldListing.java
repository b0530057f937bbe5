package org.windrow.messaging.cache;

import java.util.List;
import org.windrow.model.event.Topic;

/** The ids of the fields that a cache knows. */
public final class FieldListing {
  private static final String IS_KNOWN =
      "topic IN ('" + Topic.FIELDS.kafkaName() + "', '" + Topic.STATUS.kafkaName() + "')";

  private final Database database;

  FieldListing(Database database) {
    this.database = database;
  }

  /** Also those that have only live readings. */
  public List<String> ofPartition(int partition) {
    return database.texts(
        "SELECT field FROM records WHERE part = ?1 AND "
            + IS_KNOWN
            + " UNION SELECT field FROM marks WHERE part = ?1",
        partition);
  }

  /** Every field that has a description or a status, in order of id. */
  public List<String> all() {
    return known("records WHERE");
  }

  /** Those of one farm. Other farms' are not even looked at. */
  public List<String> ofFarm(String farm) {
    return known("records WHERE field >= ? AND field < ? AND", farm + ".", farm + "/");
  }

  public List<String> ofNoFarm() {
    return known("records INDEXED BY of_no_farm WHERE instr(field, '.') = 0 AND item = '' AND");
  }

  private List<String> known(String source, Object... arguments) {
    return database.texts(
        "SELECT DISTINCT field FROM " + source + " " + IS_KNOWN + " ORDER BY field COLLATE NOCASE",
        arguments);
  }
}
