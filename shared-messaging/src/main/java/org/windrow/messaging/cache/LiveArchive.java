package org.windrow.messaging.cache;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.windrow.model.event.KeptKey;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;

/**
 * The earlier batches of live layers, which only the topic of kept readings holds. The cache has a
 * line for each layer.
 */
final class LiveArchive {
  private static final int MOST_STRETCHES = 64;

  /** Offsets on the kept topic, both included. Other layers' batches may lie between. */
  record Stretch(long first, long last) {}

  /** All of a layer's batches whose raw offsets lie from {@code first} to {@code last}. */
  record Layer(
      String id, long first, long last, long readings, long bytes, List<Stretch> stretches) {
    static Layer of(List<Layer> parts) {
      return new Layer(
          parts.get(0).id,
          parts.stream().mapToLong(Layer::first).min().orElseThrow(),
          parts.stream().mapToLong(Layer::last).max().orElseThrow(),
          parts.stream().mapToLong(Layer::readings).sum(),
          parts.stream().mapToLong(Layer::bytes).sum(),
          joined(parts.stream().flatMap(part -> part.stretches.stream()).toList()));
    }
  }

  private final Database database;
  private final RecordFetcher backing;

  LiveArchive(Database database, RecordFetcher backing) {
    this.database = database;
    this.backing = backing;
  }

  static void create(Database database) {
    database.execute(
        "CREATE TABLE archive (part INT, field TEXT, layer TEXT, at INT, readings INT, bytes INT,"
            + " void INT, value BLOB, PRIMARY KEY (field, layer))");
    database.execute("CREATE INDEX void_archives ON archive (part) WHERE void");
  }

  /** Also where a clearing has voided the layer since. */
  boolean holds(String field, String layer, long rawOffset) {
    return database.exists(
        "SELECT 1 FROM archive WHERE field = ? AND layer = ? AND at >= ?", field, layer, rawOffset);
  }

  List<Layer> layers(String field, boolean voided) {
    return database.query(
        "SELECT value FROM archive WHERE field = ? AND void = ?",
        row -> Json.read(row.getBytes(1), Layer.class),
        field,
        voided);
  }

  Optional<Layer> layer(String field, String id) {
    return layers(field, false).stream().filter(layer -> layer.id().equals(id)).findFirst();
  }

  /** Adds batches to a layer that is not void. */
  void add(int partition, String field, Layer more) {
    Layer all =
        layer(field, more.id()).map(earlier -> Layer.of(List.of(earlier, more))).orElse(more);
    database.execute(
        "INSERT OR REPLACE INTO archive VALUES (?, ?, ?, ?, ?, ?, 0, ?)",
        partition,
        field,
        all.id(),
        all.last(),
        all.readings(),
        all.bytes(),
        Json.write(all));
  }

  /** Joins the nearest stretches until there are few. */
  private static List<Stretch> joined(List<Stretch> stretches) {
    List<Stretch> sorted =
        stretches.stream().sorted(Comparator.comparingLong(Stretch::first)).toList();
    for (long gap = 2; ; gap *= 2) {
      List<Stretch> joined = new ArrayList<>();
      for (Stretch next : sorted) {
        if (!joined.isEmpty() && next.first() - joined.get(joined.size() - 1).last() <= gap) {
          Stretch before = joined.remove(joined.size() - 1);
          joined.add(new Stretch(before.first(), Math.max(before.last(), next.last())));
        } else {
          joined.add(next);
        }
      }
      if (joined.size() <= MOST_STRETCHES) {
        return joined;
      }
    }
  }

  /** Fetches a layer's batches, each with its raw offset. One may come twice. */
  void read(int partition, String field, Layer layer, BiConsumer<Long, Event> each) {
    for (Stretch stretch : layer.stretches()) {
      backing.read(
          Topic.READINGS_KEPT,
          partition,
          field,
          stretch.first(),
          stretch.last(),
          event -> {
            KeptKey key = KeptKey.parse(event.key());
            if (key.layer().equals(layer.id())
                && key.offset() >= layer.first()
                && key.offset() <= layer.last()) {
              each.accept(key.offset(), event);
            }
            return true;
          });
    }
  }
}
