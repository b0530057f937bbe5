package org.windrow.dashboard;

import io.smallrye.common.annotation.Identifier;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.eclipse.microprofile.reactive.messaging.Incoming;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.ServiceChannel;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.event.Service;
import org.windrow.model.input.InputException;

/** Connects the dashboard service to its topics. */
@Singleton
@Identifier(DashboardChannel.NAME)
public class DashboardChannel extends ServiceChannel {
  static final String NAME = "dashboard";

  DashboardChannel(Backbone backbone) {
    super(backbone.subscribe(Service.DASHBOARD));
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

  /** While the cache is being rebuilt, or has no room, it would show old results as the newest. */
  FieldCache cache() {
    subscription()
        .diskFault()
        .ifPresent(
            full -> {
              throw new UnavailableException(InputException.describe(full), full);
            });
    if (!subscription().isReady()) {
      throw new UnavailableException("the dashboard is still reading the result topics", null);
    }
    return subscription().cache();
  }
}
