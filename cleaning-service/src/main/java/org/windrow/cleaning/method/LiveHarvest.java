package org.windrow.cleaning.method;

import static java.util.Objects.requireNonNullElse;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.event.LiveSorting;
import org.windrow.model.field.FoundHarvest;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.job.Task;

/**
 * The live readings that are one layer's: those of its harvest, from its own log and from that of
 * the layer which they were sent to.
 *
 * @param readings in the order of the log
 * @param badLines the cause of each line that came with them and could not be read
 */
public record LiveHarvest(List<LiveReading> readings, List<Fact> badLines, LiveSorting sorting) {
  /** Takes the records in the order of the log, and the layers that share each log if any do. */
  public static LiveHarvest of(
      Task.CleanLayer task,
      Map<String, Document> inputs,
      List<byte[]> records,
      Function<String, HarvestLayers> layersOfLog) {
    List<LiveBatch> batches = records.stream().map(LiveBatch::parse).toList();
    Set<LiveReading> own = Collections.newSetFromMap(new IdentityHashMap<>());
    Set<LiveReading> unplaced = new TreeSet<>(LiveReading.IDENTITY);
    List<FoundHarvest> harvests = new ArrayList<>();
    Long until = null;
    for (String log : task.liveLayers()) {
      HarvestLayers layers = layersOfLog.apply(log);
      List<LiveReading> sent = remembered(task, log, batches);
      if (sent.isEmpty()) {
        until = null;
        continue;
      }
      HarvestSplit split = new HarvestSplit(sent, file(inputs, log), layers, task);
      List<LiveReading> picked = new ArrayList<>();
      for (int i = 0; i < sent.size(); i++) {
        String layer = split.layerOf(i);
        if (task.layer().equals(layer)) {
          picked.add(sent.get(i));
        } else if ((layer == null || (!layers.listed() && layer.equals(log)))
            && answersFor(task.layer(), layers, sent.get(i))) {
          unplaced.add(sent.get(i));
        }
      }
      if (!log.equals(task.layer())) {
        holdBackOtherHarvests(task, file(inputs, task.layer()), picked, unplaced);
      }
      own.addAll(picked);
      harvests.addAll(split.unsettled());
      until = split.startAfter(task.layer()).orElse(null);
    }
    List<LiveReading> readings =
        batches.stream().flatMap(batch -> batch.readings().stream()).filter(own::contains).toList();
    return new LiveHarvest(
        readings,
        badLines(records, batches, own),
        new LiveSorting(harvests, unplaced.size(), until));
  }

  private static Optional<Document> file(Map<String, Document> inputs, String layer) {
    return Optional.ofNullable(inputs.get(Names.readings(layer)))
        .filter(file -> !file.summary().path("crs").asText().equals(LayerDescription.NO_POSITIONS));
  }

  /** A log's readings, without those that a later upload or deletion has voided. */
  private static List<LiveReading> remembered(
      Task.CleanLayer task, String log, List<LiveBatch> batches) {
    List<LiveReading> readings = new ArrayList<>();
    for (LiveBatch batch : batches.stream().filter(each -> each.layer().equals(log)).toList()) {
      readings.addAll(batch.readings());
      LiveBatch.Forgetting order = batch.forget();
      if (order != null) {
        HarvestSplit then =
            new HarvestSplit(
                readings,
                Optional.empty(),
                new HarvestLayers(log, true, null, order.starts()),
                task);
        List<LiveReading> left = new ArrayList<>();
        for (int i = 0; i < readings.size(); i++) {
          if (!order.layer().equals(requireNonNullElse(then.layerOf(i), log))) {
            left.add(readings.get(i));
          }
        }
        readings = left;
      }
    }
    return readings;
  }

  /** One layer counts each reading that is in none. */
  private static boolean answersFor(String layer, HarvestLayers layers, LiveReading reading) {
    String nearest = layers.layerAt((double) reading.time().getEpochSecond());
    return layer.equals(
        layers.listed() || !nearest.equals(layers.source())
            ? nearest
            : Collections.min(layers.starts().keySet()));
  }

  /** A layer that the user made may have the season's name, and the file of its other crop. */
  private static void holdBackOtherHarvests(
      Task.CleanLayer task,
      Optional<Document> file,
      List<LiveReading> picked,
      Set<LiveReading> unplaced) {
    if (file.isEmpty()) {
      return;
    }
    List<LiveReading> all = List.copyOf(picked);
    HarvestSplit split =
        new HarvestSplit(all, file, new HarvestLayers(task.layer(), true, null, Map.of()), task);
    picked.clear();
    for (int i = 0; i < all.size(); i++) {
      (split.layerOf(i) == null ? unplaced : picked).add(all.get(i));
    }
  }

  /** A record that was sent again counts once. */
  private static List<Fact> badLines(
      List<byte[]> records, List<LiveBatch> batches, Set<LiveReading> own) {
    Set<ByteBuffer> counted = new HashSet<>();
    List<Fact> causes = new ArrayList<>();
    for (int i = 0; i < batches.size(); i++) {
      LiveBatch batch = batches.get(i);
      if (!batch.faults().isEmpty()
          && batch.readings().stream().anyMatch(own::contains)
          && counted.add(ByteBuffer.wrap(records.get(i)))) {
        causes.addAll(batch.faults());
      }
    }
    return causes;
  }
}
