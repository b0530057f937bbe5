package org.windrow.messaging.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.MemberToRemove;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.runtime.Threads;
import org.windrow.model.event.Topic;

/** The Kafka cluster: its topics, and clients that are set up not to lose data. */
public final class Cluster implements AutoCloseable {
  private static final Logger LOG = Logger.getLogger(Cluster.class);
  private static final int CALL_TIMEOUT_MS = 20_000;
  private static final int CONNECT_ATTEMPTS = 6;
  private static final int PROBE_TIMEOUT_MS = 2000;
  private static final int FAILED_PROBES_WHEN_AWAY = 2;

  private final Map<String, Object> connection;
  private final Admin admin;
  private final TopicLayout layout;
  private final KafkaProducer<byte[], byte[]> producer;
  private final ScheduledExecutorService watch = Threads.scheduler("kafka-watch");
  private volatile int failedProbes;

  public Cluster(Map<String, Object> connection, int partitions) {
    this(connection, TopicLayout.Wanted.of(partitions));
  }

  /** Connects, waiting up to two minutes, and creates the topics that are missing. */
  public Cluster(Map<String, Object> connection, TopicLayout.Wanted wanted) {
    this(connection, admin -> awaitTopics(admin, wanted, connection.get("bootstrap.servers")));
  }

  private Cluster(Map<String, Object> connection, Function<Admin, TopicLayout> topics) {
    this.connection = new HashMap<>(connection);
    this.connection.remove(ConsumerConfig.GROUP_ID_CONFIG);
    Map<String, Object> limits =
        Map.of("default.api.timeout.ms", CALL_TIMEOUT_MS, "request.timeout.ms", CALL_TIMEOUT_MS);
    admin = Admin.create(with(limits));
    try {
      layout = topics.apply(admin);
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      throw e;
    }
    // Many machines' batches then share a request, and so do their fetches and commits downstream.
    producer = newProducer(Map.of("linger.ms", 25, "batch.size", 128 << 10));
    Threads.repeat(watch, Duration.ofSeconds(1), "Watching Kafka", this::probe);
  }

  private void probe() {
    int failed = failedProbes;
    try {
      UnavailableException.get(
          admin.describeCluster(new DescribeClusterOptions().timeoutMs(PROBE_TIMEOUT_MS)).nodes());
      failedProbes = 0;
    } catch (UnavailableException e) {
      failedProbes = failed + 1;
    }
  }

  /** Whether no broker has answered for some seconds. */
  public boolean isAway() {
    return failedProbes >= FAILED_PROBES_WHEN_AWAY;
  }

  /** The work, which is skipped whenever Kafka {@link #isAway is away}. */
  public Runnable unlessAway(Runnable work) {
    return () -> {
      if (!isAway()) {
        work.run();
      }
    };
  }

  public List<TopicPartition> partitions(Topic topic) {
    return IntStream.range(0, layout.partitions())
        .mapToObj(number -> new TopicPartition(topic.kafkaName(), number))
        .toList();
  }

  /** The offset from which a group will go on; 0 if it has committed none. */
  public long committed(String group, TopicPartition partition) {
    OffsetAndMetadata next =
        UnavailableException.get(
                admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
            .get(partition);
    return next == null ? 0 : next.offset();
  }

  /** Hands a member's partitions on at once, as closing a consumer with an instance id does not. */
  public void leave(String group, String instance) {
    if (isAway()) {
      return;
    }
    try {
      UnavailableException.get(
          admin.removeMembersFromConsumerGroup(group, leaving(instance)).all());
    } catch (UnavailableException e) {
      LOG.debugf(e, "%s is left in its group until its session ends", instance);
    }
  }

  private static RemoveMembersFromConsumerGroupOptions leaving(String instance) {
    return new RemoveMembersFromConsumerGroupOptions(List.of(new MemberToRemove(instance)))
        .timeoutMs(PROBE_TIMEOUT_MS);
  }

  /** Has Kafka delete every record before an offset. */
  public void cutBefore(TopicPartition partition, long offset) {
    UnavailableException.get(
        admin.deleteRecords(Map.of(partition, RecordsToDelete.beforeOffset(offset))).all());
  }

  /**
   * Takes the topics as they are, even if the services would refuse them, so that data can be
   * rescued.
   */
  public static Cluster existing(Map<String, Object> connection) {
    return new Cluster(connection, TopicLayout::asItIs);
  }

  private static TopicLayout awaitTopics(
      Admin admin, TopicLayout.Wanted wanted, @Nullable Object address) {
    for (int attempt = 1; ; attempt++) {
      try {
        return TopicLayout.ensure(admin, wanted);
      } catch (UnavailableException e) {
        if (attempt == CONNECT_ATTEMPTS || !(e.getCause() instanceof RetriableException)) {
          throw new UnavailableException(
              "cannot use Kafka at " + address + ": " + e.getMessage(), e);
        }
        LOG.warnf("Waiting for Kafka at %s", address);
      }
    }
  }

  public TopicLayout layout() {
    return layout;
  }

  /** The partition that Kafka's Java client gives to a record whose key is the field's id. */
  public int partitionOf(String field) {
    return Utils.toPositive(Utils.murmur2(field.getBytes(UTF_8))) % layout.partitions();
  }

  /** Returns once every in-sync replica holds all the records. */
  public void send(List<ProducerRecord<byte[], byte[]>> records) {
    List<Future<RecordMetadata>> receipts = records.stream().map(producer::send).toList();
    receipts.forEach(UnavailableException::get);
  }

  /**
   * Like {@link #send}, for a caller that has gathered its records and need not wait for others'.
   */
  public void sendAtOnce(List<ProducerRecord<byte[], byte[]>> records) {
    List<Future<RecordMetadata>> receipts = records.stream().map(producer::send).toList();
    producer.flush();
    receipts.forEach(UnavailableException::get);
  }

  /** Like {@link #send}, and returns the record's offset. */
  public long append(ProducerRecord<byte[], byte[]> record) {
    return UnavailableException.get(producer.send(record)).offset();
  }

  /** The latest offsets count transactions that are still open. */
  public Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which) {
    return offsets(partitions, which, IsolationLevel.READ_UNCOMMITTED);
  }

  /** Where the first open transaction starts, so that a read up to there waits for none. */
  public Map<TopicPartition, Long> settledEnd(TopicPartition partition) {
    return offsets(List.of(partition), OffsetSpec.latest(), IsolationLevel.READ_COMMITTED);
  }

  private Map<TopicPartition, Long> offsets(
      Collection<TopicPartition> partitions, OffsetSpec which, IsolationLevel level) {
    Map<TopicPartition, OffsetSpec> asked =
        partitions.stream().collect(Collectors.toMap(partition -> partition, partition -> which));
    return UnavailableException.get(admin.listOffsets(asked, new ListOffsetsOptions(level)).all())
        .entrySet()
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, found -> found.getValue().offset()));
  }

  KafkaProducer<byte[], byte[]> transactionalProducer(String id) {
    return newProducer(Map.of("transactional.id", id));
  }

  /** A consumer of bytes, with {@code more} settings on top of the usual ones. */
  public KafkaConsumer<byte[], byte[]> reader(Map<String, Object> more) {
    Map<String, Object> settings = with(consumerSettings());
    settings.put("fetch.max.wait.ms", 20);
    settings.putAll(more);
    return new KafkaConsumer<>(settings);
  }

  /** Bytes, so that no record can stop a consumer, and committed ones only. */
  public static Map<String, Object> consumerSettings() {
    return Map.of(
        "key.deserializer",
        ByteArrayDeserializer.class.getName(),
        "value.deserializer",
        ByteArrayDeserializer.class.getName(),
        "isolation.level",
        "read_committed",
        "auto.offset.reset",
        "earliest",
        "enable.auto.commit",
        "false",
        "allow.auto.create.topics",
        "false",
        "fetch.max.bytes",
        String.valueOf(2 << 20),
        "retry.backoff.ms",
        "20");
  }

  private KafkaProducer<byte[], byte[]> newProducer(Map<String, Object> more) {
    Map<String, Object> settings = with(more);
    settings.put("key.serializer", ByteArraySerializer.class.getName());
    settings.put("value.serializer", ByteArraySerializer.class.getName());
    settings.put("acks", "all");
    settings.put("enable.idempotence", true);
    settings.put("compression.type", "zstd");
    settings.put("max.block.ms", CALL_TIMEOUT_MS);
    settings.put("request.timeout.ms", CALL_TIMEOUT_MS / 2);
    settings.put("delivery.timeout.ms", CALL_TIMEOUT_MS);
    settings.put("buffer.memory", 16 << 20);
    settings.put("retry.backoff.ms", 20);
    // On columns of digits, higher levels are slower and no smaller.
    settings.put("compression.zstd.level", 1);
    return new KafkaProducer<>(settings);
  }

  private Map<String, Object> with(Map<String, Object> settings) {
    Map<String, Object> all = new HashMap<>(connection);
    all.putAll(settings);
    return all;
  }

  @Override
  public void close() {
    watch.shutdownNow();
    producer.close(Duration.ofSeconds(2));
    admin.close(Duration.ofSeconds(2));
  }
}
