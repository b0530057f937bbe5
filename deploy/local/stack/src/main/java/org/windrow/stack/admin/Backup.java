package org.windrow.stack.admin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MappingIterator;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.cache.CacheDiskException;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.Restorer;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.Outbox;
import org.windrow.model.event.Manifest;
import org.windrow.model.event.RecordKey;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.event.Topic;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Required;
import org.windrow.model.job.Job;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.ScratchFolder;

/**
 * All that cannot be computed again: descriptions, uploaded files, live readings and the plots of
 * plans. The file is gzipped NDJSON of records, with no partitions or offsets, so it fits topics of
 * any partition count.
 */
final class Backup {
  private static final int FORMAT = 1;
  private static final int BYTES_AT_ONCE = 4 << 20;
  private static final List<Topic> SOURCES =
      List.of(Topic.FIELDS, Topic.FILES, Topic.STATUS, Topic.READINGS_RAW, Topic.READINGS_KEPT);

  /** The first line has only the {@code format}, and the last only the count of {@code fields}. */
  record Line(
      @Nullable Integer format,
      @Nullable Topic topic,
      @Nullable String key,
      @Nullable String type,
      byte @Nullable [] value,
      @Nullable Integer fields) {}

  private Backup() {}

  /**
   * Returns the number of fields. Only its owner can read the file. An earlier backup is replaced
   * only by a whole one, and any other file never.
   */
  static int write(Cluster cluster, Path file) throws IOException {
    if (Files.exists(file) && Files.size(file) > 0 && !beginsAsABackup(file)) {
      throw new InputException(file + " is no backup, and would be overwritten; name another file");
    }
    try (ScratchFolder beside =
        ScratchFolder.createIn(requireNonNull(file.toAbsolutePath().getParent()))) {
      Path partial = beside.newFile();
      int fields = writeFields(cluster, partial);
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      return fields;
    }
  }

  private static boolean beginsAsABackup(Path file) {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      byte[] start = "{\"format\":".getBytes(UTF_8);
      return Arrays.equals(in.readNBytes(start.length), start);
    } catch (IOException e) {
      return false;
    }
  }

  private static int writeFields(Cluster cluster, Path partial) throws IOException {
    int fields = 0;
    try (ScratchFolder scratch = ScratchFolder.create();
        FieldCache cache =
            new FieldCache(scratch.path(), "backup", cluster.layout(), Clock.systemUTC());
        Restorer restorer = new Restorer(cluster, cache);
        OutputStream out = new GZIPOutputStream(Files.newOutputStream(partial), 1 << 16)) {
      put(out, new Line(FORMAT, null, null, null, null, null));
      for (int partition = 0; partition < cluster.layout().partitions(); partition++) {
        restorer.restore(SOURCES, List.of(partition));
        if (cache.listing().ofPartition(partition).stream()
            .anyMatch(
                field ->
                    cache.fields().description(field).map(FieldDescription::plans).isPresent())) {
          restorer.restore(List.of(Topic.TRIALS), List.of(partition));
        }
        for (String field : cache.listing().ofPartition(partition)) {
          writeField(cache, field, out);
          fields++;
        }
        cache.forget(partition);
      }
      put(out, new Line(null, null, null, null, null, fields));
    } catch (CacheDiskException e) {
      throw new InputException(
          "the temporary folder has no room for one partition's data; make room in it", e);
    }
    return fields;
  }

  private static void writeField(FieldCache cache, String field, OutputStream out)
      throws IOException {
    Optional<FieldDescription> description = cache.fields().description(field);
    if (description.isPresent()) {
      put(out, Topic.FIELDS, RecordKey.of(field), "field", Json.write(description.get()));
    }
    List<String> kept =
        cache.fields().progress(field).jobs().stream().filter(Job::isKept).map(Job::name).toList();
    for (Status status : cache.fields().statuses(field).values()) {
      if (status.topic() == Topic.FILES
          || (status.stored().isPresent() && kept.contains(status.name()))) {
        writeResult(cache, status, out);
      }
    }
    for (String layer : cache.live().marks().layers(field)) {
      for (byte[] batch :
          cache.live().records(field, layer, cache.live().marks().of(field, layer).orElseThrow())) {
        put(out, Topic.READINGS_RAW, RecordKey.of(field), "readings", batch);
      }
    }
  }

  private static void writeResult(FieldCache cache, Status status, OutputStream out)
      throws IOException {
    String field = status.field();
    String name = status.name();
    Supplier<InputException> replaced =
        () ->
            new InputException(
                field + "/" + name + " was replaced while it was being read; run the backup again");
    Manifest manifest =
        cache
            .fields()
            .manifest(status.topic(), field, name)
            .filter(found -> status.stored().equals(Optional.of(found.stored())))
            .orElseThrow(replaced);
    for (int n = 0; n < manifest.stored().chunks(); n++) {
      byte[] chunk = cache.fields().chunk(status.topic(), manifest, n).orElseThrow(replaced);
      put(out, status.topic(), RecordKey.ofChunk(field, name, manifest.set(), n), "chunk", chunk);
    }
    put(out, status.topic(), RecordKey.of(field, name), "manifest", Json.write(manifest));
    put(out, Topic.STATUS, RecordKey.of(field, name), "status", Json.write(status));
  }

  private static void put(OutputStream out, Topic topic, RecordKey key, String type, byte[] value)
      throws IOException {
    put(out, new Line(null, topic, new String(key.bytes(), UTF_8), type, value, null));
  }

  private static void put(OutputStream out, Line line) throws IOException {
    out.write(Json.write(line));
    out.write('\n');
  }

  /** Reads the file through, and returns its number of fields. */
  static int check(Path file) {
    return read(file, line -> {});
  }

  static void restore(Path file, Cluster cluster) {
    List<ProducerRecord<byte[], byte[]>> waiting = new ArrayList<>();
    AtomicInteger bytes = new AtomicInteger();
    read(
        file,
        line -> {
          byte[] value = requireNonNull(line.value());
          RecordKey key = RecordKey.parse(requireNonNull(line.key()).getBytes(UTF_8));
          Outbox outbox = new Outbox(cluster, Service.INGEST);
          outbox.add(requireNonNull(line.topic()), key, requireNonNull(line.type()), value);
          waiting.addAll(outbox.records());
          if (bytes.addAndGet(value.length) > BYTES_AT_ONCE) {
            cluster.send(waiting);
            waiting.clear();
            bytes.set(0);
          }
        });
    cluster.send(waiting);
  }

  private static int read(Path file, Consumer<Line> records) {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file), 1 << 16);
        MappingIterator<Line> lines =
            Json.MAPPER
                .readerFor(Line.class)
                .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                .readValues(in)) {
      if (!lines.hasNextValue() || !Objects.equals(lines.nextValue().format(), FORMAT)) {
        throw new IOException("it is not in format " + FORMAT);
      }
      while (lines.hasNextValue()) {
        Line line = lines.nextValue();
        Integer fields = line.fields();
        if (fields != null) {
          // Only at the very end does gzip compare its checksum.
          in.transferTo(OutputStream.nullOutputStream());
          return fields;
        }
        Required.keys(
            "topic, key, type, value", line.topic(), line.key(), line.type(), line.value());
        records.accept(line);
      }
      throw new IOException("it breaks off");
    } catch (IOException e) {
      throw new InputException(
          file
              + " cannot be read as a whole backup ("
              + e.getClass().getSimpleName()
              + ": "
              + InputException.describe(e).lines().findFirst().orElse("")
              + "); name one that 'windrow backup' wrote",
          e);
    }
  }
}
