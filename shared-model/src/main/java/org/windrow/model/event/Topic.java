package org.windrow.model.event;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;

/** The Kafka topics. Every record of a field has the same partition number in all of them. */
public enum Topic {
  FIELDS("fields", Content.DESCRIPTIONS),
  FILES("files", Content.DOCUMENTS),
  BOUNDARIES("boundaries", Content.DOCUMENTS),
  READINGS_UPLOADED("readings.uploaded", Content.DOCUMENTS),
  READINGS_RAW("readings.raw", Content.READINGS),
  READINGS_KEPT("readings.kept", Content.BATCHES),
  READINGS_SCREENED("readings.screened", Content.NOTICES),
  LAYERS_CLEANED("layers.cleaned", Content.DOCUMENTS),
  SURFACES("surfaces", Content.DOCUMENTS),
  ZONES("zones", Content.DOCUMENTS),
  TRIALS("trials", Content.DOCUMENTS),
  ESTIMATES("estimates", Content.DOCUMENTS),
  STATUS("status", Content.STATUSES),
  DEAD_LETTERS("dead-letters", Content.NOTICES);

  /** What a topic's records are, which decides how long they are kept. */
  public enum Content {
    DESCRIPTIONS,
    DOCUMENTS,
    STATUSES,
    READINGS,
    BATCHES,
    NOTICES
  }

  private final String shortName;
  private final Content content;

  Topic(String shortName, Content content) {
    this.shortName = shortName;
    this.content = content;
  }

  public static Topic named(String kafkaName) {
    return Arrays.stream(values())
        .filter(topic -> topic.kafkaName().equals(kafkaName))
        .findFirst()
        .orElseThrow();
  }

  @JsonValue
  public String kafkaName() {
    return "windrow." + shortName + ".v1";
  }

  public Content content() {
    return content;
  }
}
