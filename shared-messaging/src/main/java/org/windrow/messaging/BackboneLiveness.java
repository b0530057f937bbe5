package org.windrow.messaging;

import jakarta.inject.Singleton;
import java.time.Duration;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;

/**
 * Asks for a restart if a service cannot record what it consumes although Kafka answers, as on a
 * broken disk.
 */
@Liveness
@Singleton
public class BackboneLiveness implements HealthCheck {
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Backbone backbone;

  BackboneLiveness(Backbone backbone) {
    this.backbone = backbone;
  }

  @Override
  public HealthCheckResponse call() {
    return HealthCheckResponse.named("windrow")
        .status(
            backbone.subscriptions().stream()
                .allMatch(subscription -> subscription.stuckFor().compareTo(PATIENCE) < 0))
        .build();
  }
}
