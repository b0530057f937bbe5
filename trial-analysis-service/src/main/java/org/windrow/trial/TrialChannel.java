package org.windrow.trial;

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

/** Connects the trial analysis service to its topics. */
@Singleton
@Identifier(TrialChannel.NAME)
public class TrialChannel extends ServiceChannel {
  static final String NAME = "trial-analysis";

  TrialChannel(Backbone backbone) {
    super(backbone.run(Service.TRIAL_ANALYSIS, new TrialStage()));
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
