package org.windrow.ingest.mqtt;

import java.util.Optional;
import java.util.regex.Pattern;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;

/**
 * Where the broker is, and who we are to it.
 *
 * @param inFlight how many messages an MQTT 5 broker may send ahead. Those do not count against its
 *     queue, so a pause of some seconds loses none.
 */
public record MqttSettings(
    String url,
    String clientId,
    String topicFilter,
    Optional<String> username,
    Optional<String> password,
    int inFlight) {
  private static final Pattern SHARED = Pattern.compile("^\\$share/[^/]+/");

  /** Each takes a connection and a few threads. */
  private static final int MOST_SESSIONS = 12;

  public MqttSettings {
    if (inFlight < 1 || inFlight > 65_535) {
      throw new InputException("windrow.mqtt.in-flight must be from 1 to 65535");
    }
    if (!url.matches("(tcp|ssl|wss?)://.+")) {
      throw new InputException(
          "windrow.mqtt.url must be such as tcp://127.0.0.1:1883 or ssl://broker.example.org:8883");
    }
  }

  /**
   * The client id of the session that goes with a partition, if one does. Every replica gives the
   * same answer.
   */
  Optional<String> session(int partition) {
    if (!SHARED.matcher(topicFilter).find()) {
      return partition == 0 ? Optional.of(clientId) : Optional.empty();
    }
    return partition < MOST_SESSIONS
        ? Optional.of("windrow-" + Digest.ofJson(topicFilter).substring(0, 8) + "-" + partition)
        : Optional.empty();
  }
}
