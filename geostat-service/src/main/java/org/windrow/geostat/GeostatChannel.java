package org.windrow.geostat;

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

/** Connects the geostat service to its topics. */
@Singleton
@Identifier(GeostatChannel.NAME)
public class GeostatChannel extends ServiceChannel {
  static final String NAME = "geostat";

  GeostatChannel(Backbone backbone) {
    super(backbone.run(Service.GEOSTAT, new GeostatStage()));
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
