package org.windrow.model.event;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.Required;

/**
 * A record that a service could not read, and why.
 *
 * @param valueBase64 the start of the value; the whole of it lies at the given offset
 */
public record DeadLetter(
    Service service,
    String topic,
    int partition,
    long offset,
    @Nullable String key,
    String cause,
    int valueBytes,
    String valueBase64) {
  /** Stands for the topic of a message that came by MQTT, whose own topic is then the key. */
  public static final String MQTT = "mqtt";

  /** The MQTT topics that carry readings. Its groups are the field and the layer. */
  public static final Pattern MQTT_TOPIC = Pattern.compile("(?:.*/)?([^/]*)/([^/]*)/readings");

  private static final Pattern LAYER = Pattern.compile("\"layer\"\\s*:\\s*\"([^\"]*)\"");
  private static final int QUOTED_BYTES = 64 << 10;
  private static final int QUOTED_CHARACTERS = 1000;

  public DeadLetter {
    Required.keys("service, topic, cause, valueBase64", service, topic, cause, valueBase64);
  }

  /** The field that the record's key names, if any. */
  public Optional<String> field() {
    return topic.equals(MQTT)
        ? inMqttTopic(1)
        : Optional.ofNullable(key).map(text -> text.replaceFirst("(?s)/.*", ""));
  }

  public Optional<String> mqttLayer() {
    return topic.equals(MQTT) ? inMqttTopic(2) : Optional.empty();
  }

  /** Whether it holds live readings that were meant for a layer, as far as its text tells. */
  public boolean isOfLayer(String layer) {
    if (!topic.equals(Topic.READINGS_RAW.kafkaName())) {
      return mqttLayer().filter(layer::equals).isPresent();
    }
    Matcher named = LAYER.matcher(new String(Base64.getDecoder().decode(valueBase64), UTF_8));
    return layer.equals(named.find() ? named.group(1) : LiveBatchParser.DEFAULT_LAYER);
  }

  private Optional<String> inMqttTopic(int part) {
    return Optional.ofNullable(key)
        .map(MQTT_TOPIC::matcher)
        .filter(Matcher::matches)
        .map(match -> match.group(part));
  }

  /** A letter that is cut short enough to be a record itself. */
  public static DeadLetter of(
      Service service,
      String topic,
      int partition,
      long offset,
      @Nullable String key,
      String cause,
      byte[] value) {
    return new DeadLetter(
        service,
        topic,
        partition,
        offset,
        key == null ? null : shorten(key),
        shorten(cause),
        value.length,
        Base64.getEncoder()
            .encodeToString(Arrays.copyOf(value, Math.min(value.length, QUOTED_BYTES))));
  }

  private static String shorten(String text) {
    return text.substring(0, Math.min(text.length(), QUOTED_CHARACTERS));
  }
}
