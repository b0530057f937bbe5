package org.windrow.zoning;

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

/** Connects the zoning service to its topics. */
@Singleton
@Identifier(ZoningChannel.NAME)
public class ZoningChannel extends ServiceChannel {
  static final String NAME = "zoning";

  ZoningChannel(Backbone backbone) {
    super(backbone.run(Service.ZONING, new ZoningStage()));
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
