package org.windrow.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongBiFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.windrow.cli.Client;
import org.windrow.cli.LocalStack;
import org.windrow.model.data.Table;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.Topic;
import org.windrow.model.json.Json;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/**
 * 200 machines each post a batch of readings every second, while every stage keeps refreshing their
 * fields. Latency runs from when a batch was due to be sent until a subscriber has it on the
 * screened topic.
 */
final class LiveBenchmark {
  private static final int MACHINES = 200;
  private static final int MACHINES_IN_A_FIELD = 2;
  private static final int READINGS_IN_A_BATCH = Integer.getInteger("rate", 60_000) / MACHINES;
  private static final int WARM_UP_SECONDS = Integer.getInteger("warm-up", 90);
  private static final int PATIENCE_SECONDS = 10;
  private static final long START = Instant.parse("2025-10-14T15:00:00Z").getEpochSecond();

  private LiveBenchmark() {}

  static void run(int seconds) throws IOException {
    System.setProperty("http.maxConnections", String.valueOf(MACHINES));
    ExecutorService senders = Executors.newFixedThreadPool(MACHINES);
    try (LocalStack stack = WarmStack.start();
        KafkaConsumer<byte[], byte[]> screened = subscribe(stack)) {
      Client client = new Client(stack.url());
      int batches = WARM_UP_SECONDS + seconds;
      long started = System.nanoTime();
      ToLongBiFunction<Integer, Integer> due =
          (machine, batch) ->
              started
                  + TimeUnit.SECONDS.toNanos(batch)
                  + TimeUnit.SECONDS.toNanos(machine) / MACHINES;
      List<Future<?>> sending = new ArrayList<>();
      for (int machine : Stats.indices(MACHINES)) {
        sending.add(senders.submit(() -> send(client, machine, batches, due)));
      }
      DoubleStream.Builder latencies = DoubleStream.builder();
      long last = 0;
      for (int missing =
              IntStream.range(0, MACHINES).map(machine -> batches - firstBatch(machine)).sum();
          missing > 0; ) {
        for (ConsumerRecord<byte[], byte[]> record : screened.poll(Duration.ofMillis(20))) {
          Table readings = Json.read(record.value(), Chunk.class).table(List.of("machine", "time"));
          int batch = (int) (readings.column("time")[0] - START) / READINGS_IN_A_BATCH;
          last = System.nanoTime();
          if (batch >= WARM_UP_SECONDS) {
            latencies.add(
                (last - due.applyAsLong(Integer.valueOf(readings.textColumn("machine")[0]), batch))
                    / 1e6);
          }
          missing--;
        }
        if (Waiting.since(started) > batches + PATIENCE_SECONDS) {
          System.out.printf(
              "It did not keep up: %,d readings were still unscreened %d s after the last was"
                  + " due%n",
              missing * READINGS_IN_A_BATCH, PATIENCE_SECONDS);
          return;
        }
        sending.stream().filter(Future::isDone).forEach(LiveBenchmark::requireSuccess);
      }
      double[] sorted = latencies.build().sorted().toArray();
      System.out.printf(
          "%,.0f readings a second for %d s; latency: median %.0f ms, 99th percentile %.0f ms, most"
              + " %.0f ms%n",
          sorted.length * READINGS_IN_A_BATCH / ((last - started) / 1e9 - WARM_UP_SECONDS),
          seconds,
          sorted[sorted.length / 2],
          sorted[sorted.length * 99 / 100],
          sorted[sorted.length - 1]);
      System.out.println(
          "results computed meanwhile: "
              + Pattern.compile("/(\\w+) computed")
                  .matcher(Files.readString(stack.log()))
                  .results()
                  .collect(
                      Collectors.groupingBy(
                          match -> match.group(1), TreeMap::new, Collectors.counting())));
      WarmStack.report(stack, "none");
    } finally {
      senders.shutdownNow();
    }
  }

  private static void send(
      Client client, int machine, int batches, ToLongBiFunction<Integer, Integer> due) {
    Random random = new Random(machine);
    for (int batch = firstBatch(machine); batch < batches; batch++) {
      List<String> lines = batch(machine, batch, random);
      while (System.nanoTime() < due.applyAsLong(machine, batch)) {
        LockSupport.parkNanos(due.applyAsLong(machine, batch) - System.nanoTime());
      }
      client.append("field-" + machine / MACHINES_IN_A_FIELD, "yield", lines);
    }
  }

  /**
   * Machines join during the first two thirds of the warm-up, as a cold JVM cannot take them all.
   */
  private static int firstBatch(int machine) {
    return machine * WARM_UP_SECONDS * 2 / 3 / MACHINES;
  }

  private static void requireSuccess(Future<?> finished) {
    try {
      finished.get();
    } catch (ExecutionException | InterruptedException e) {
      throw new IllegalStateException("a machine could not send", e);
    }
  }

  private static KafkaConsumer<byte[], byte[]> subscribe(LocalStack stack) throws IOException {
    String broker =
        Pattern.compile("on Kafka at (\\S+)\\. ")
            .matcher(Files.readString(stack.log()))
            .results()
            .findFirst()
            .orElseThrow()
            .group(1);
    KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", broker, "auto.offset.reset", "earliest"),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer());
    consumer.assign(
        consumer.partitionsFor(Topic.READINGS_SCREENED.kafkaName()).stream()
            .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
            .toList());
    return consumer;
  }

  /** Passes of 400 m, 9 m apart, outwards from the line where a field's two machines meet. */
  private static List<String> batch(int machine, int batch, Random random) {
    return IntStream.range(batch * READINGS_IN_A_BATCH, (batch + 1) * READINGS_IN_A_BATCH)
        .mapToObj(
            i -> {
              int pass = i / 200;
              double east = (machine % 2 == 0 ? 9 : -9) * (pass + 0.5);
              double north = 2.0 * (pass % 2 == 0 ? i % 200 : 199 - i % 200);
              double flow =
                  16 + 2 * Math.sin(east / 40) * Math.cos(north / 55) + random.nextGaussian();
              return "{\"machine\":\""
                  + machine
                  + "\",\"time\":\""
                  + Instant.ofEpochSecond(START + i)
                  + "\",\"lon\":"
                  + Decimals.exact(Math.rint(-93.6e7 + east * 120.7) / 1e7)
                  + ",\"lat\":"
                  + Decimals.exact(Math.rint(42e7 + north * 90) / 1e7)
                  + ",\"massFlow\":"
                  + Decimals.exact(Math.rint(100 * flow) / 100)
                  + ",\"speed\":2,\"swathWidth\":9,\"moisture\":15}";
            })
        .toList();
  }
}
