package org.windrow.stack;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Says where the stack listens. */
@Singleton
public class Greeting {
  void greet(
      @Observes StartupEvent event,
      @ConfigProperty(name = "quarkus.http.host") String host,
      @ConfigProperty(name = "quarkus.http.port") int port,
      @ConfigProperty(name = "kafka.bootstrap.servers") String kafka) {
    Logger.getLogger(Greeting.class)
        .infof("Windrow is at http://%s:%d, on Kafka at %s. Ctrl-C stops it.", host, port, kafka);
  }
}
