package org.windrow.stack;

import io.quarkus.vertx.http.HttpServerStart;
import jakarta.enterprise.event.ObservesAsync;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.logging.Logger;

/** Says where the stack listens, once it does. Quarkus opens the port after its StartupEvent. */
@Singleton
public class Greeting {
  void greet(
      @ObservesAsync HttpServerStart event,
      @ConfigProperty(name = "quarkus.http.host") String host,
      @ConfigProperty(name = "quarkus.http.port") int port,
      @ConfigProperty(name = "kafka.bootstrap.servers") String kafka) {
    Logger.getLogger(Greeting.class)
        .infof("Windrow is at http://%s:%d, on Kafka at %s. Ctrl-C stops it.", host, port, kafka);
  }
}
