package org.windrow.ingest;

import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.ServiceChannel;
import org.windrow.model.event.Service;

/** Connects the ingest service to its topics. */
@Singleton
@Identifier(IngestChannel.NAME)
public class IngestChannel extends ServiceChannel {
  static final String NAME = "ingest";

  IngestChannel(Backbone backbone, IngestStage stage) {
    super(backbone.run(Service.INGEST, stage));
  }

  @Produces
  @Singleton
  @Identifier(NAME)
  Map<String, Object> channelSettings() {
    return settings();
  }

  @Incoming(NAME)
  public CompletionStage<Void> consume(ConsumerRecords<byte[], byte[]> records) {
    return subscription().accept(records);
  }
}
