package org.windrow.stack.admin;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.kafka.Cluster;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** How an operator's command reaches Kafka: by the same KAFKA_ variables as the services. */
final class Connection {
  private static final String PREFIX = "KAFKA_";

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      scope = CommandLine.ScopeType.INHERIT,
      description = "The broker, if not that of KAFKA_BOOTSTRAP_SERVERS. 'up' prints its own.")
  @Nullable String address;

  Map<String, Object> settings() {
    Map<String, Object> settings = new HashMap<>(Map.of("bootstrap.servers", "127.0.0.1:9092"));
    System.getenv()
        .forEach(
            (name, value) -> {
              if (name.startsWith(PREFIX)) {
                settings.put(
                    name.substring(PREFIX.length()).toLowerCase(Locale.ROOT).replace('_', '.'),
                    value);
              }
            });
    if (address != null) {
      settings.put("bootstrap.servers", address);
    }
    return settings;
  }

  /** To topics that must be there already. */
  Cluster open() {
    return Cluster.existing(settings());
  }
}
