package org.windrow.testbroker;

import java.io.IOException;
import java.nio.file.Path;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;
import org.windrow.broker.EmbeddedBroker;

/** A real broker for a test: a container where Docker answers, and the embedded one otherwise. */
public final class TestBroker implements AutoCloseable {
  private final String address;
  private final Runnable stop;

  public TestBroker(Path scratch) throws IOException {
    if (DockerClientFactory.instance().isDockerAvailable()) {
      KafkaContainer container = new KafkaContainer("apache/kafka:4.1.2");
      container.start();
      address = container.getBootstrapServers();
      stop = container::stop;
    } else {
      EmbeddedBroker broker = new EmbeddedBroker(scratch, EmbeddedBroker.freePort());
      address = broker.address();
      stop = broker::close;
    }
  }

  public String address() {
    return address;
  }

  @Override
  public void close() {
    stop.run();
  }
}
