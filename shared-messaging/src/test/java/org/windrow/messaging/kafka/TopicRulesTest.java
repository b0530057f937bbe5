package org.windrow.messaging.kafka;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.event.Topic;

class TopicRulesTest {
  @ParameterizedTest
  @CsvSource({
    "READINGS_RAW, cleanup.policy, compact, is compacted",
    "READINGS_RAW, retention.ms, 604800000, retention limit",
    "READINGS_RAW, retention.bytes, 1000, retention limit",
    "FIELDS, cleanup.policy, delete, cleanup.policy to compact",
    "STATUS, delete.retention.ms, 60000, could come back"
  })
  void aSettingThatLosesDataIsRefused(Topic topic, String key, String value, String reason) {
    Map<String, String> settings =
        new HashMap<>(Map.of("retention.ms", "604800000", "retention.bytes", "-1"));
    settings.putAll(TopicRules.settings(topic, (short) 3, Duration.ofDays(1)));
    Runnable check =
        () ->
            TopicRules.check(
                topic.kafkaName(),
                topic.content(),
                new Config(
                    settings.entrySet().stream()
                        .map(entry -> new ConfigEntry(entry.getKey(), entry.getValue()))
                        .toList()));
    check.run();
    settings.put(key, value);
    assertThatThrownBy(check::run).hasMessageContainingAll(topic.kafkaName(), reason);
  }
}
