package org.windrow.messaging.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.windrow.broker.EmbeddedBroker;
import org.windrow.model.event.Topic;

/** A broker that, as managed ones do, lets users choose only a few of a topic's settings. */
@Tag("slow")
public class ManagedKafkaTest {
  /** The broker makes this itself. */
  public static final class FewSettings
      implements org.apache.kafka.server.policy.CreateTopicPolicy {
    @Override
    public void validate(RequestMetadata topic) {
      if (topic.topic().startsWith("windrow.")
          && !Set.of("cleanup.policy", "retention.ms", "retention.bytes", "message.timestamp.type")
              .containsAll(topic.configs().keySet())) {
        throw new PolicyViolationException("not on this plan");
      }
    }

    @Override
    public void configure(Map<String, ?> settings) {
      // It has none.
    }

    @Override
    public void close() {
      // It holds nothing.
    }
  }

  @Test
  void startsThereAndSaysWhatIsNotGuaranteed(@TempDir Path folder) throws Exception {
    try (EmbeddedBroker broker =
            new EmbeddedBroker(
                folder,
                EmbeddedBroker.freePort(),
                "windrow-test-cluster-0",
                Map.of(
                    "create.topic.policy.class.name",
                    FewSettings.class.getName(),
                    "offsets.retention.minutes",
                    "1440"));
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()))) {
      // As format 1 made it, with its producers' clocks.
      admin
          .createTopics(
              List.of(
                  new NewTopic(Topic.READINGS_RAW.kafkaName(), 1, (short) 1)
                      .configs(Map.of("retention.ms", "-1"))))
          .all()
          .get();
      try (Cluster cluster = new Cluster(Map.of("bootstrap.servers", broker.address()), 1)) {
        assertThat(cluster.layout().tombstoneRetention()).isEqualTo(Duration.ofDays(1));
        assertThat(String.join("\n", cluster.layout().shortfalls()))
            .contains(
                "delete.retention.ms",
                "max.compaction.lag.ms",
                "segment.ms",
                "offsets.retention.minutes",
                Topic.FIELDS.kafkaName())
            .doesNotContain("message.timestamp.type", "cleanup.policy");
      }
    }
  }
}
