package org.windrow.messaging;

import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;
import org.windrow.messaging.consume.Subscription;

/** Ready once every service in this JVM has joined its group and rebuilt its cache. */
@Readiness
@Singleton
public class BackboneReadiness implements HealthCheck {
  private final Backbone backbone;

  BackboneReadiness(Backbone backbone) {
    this.backbone = backbone;
  }

  @Override
  public HealthCheckResponse call() {
    List<Subscription> subscriptions = backbone.subscriptions();
    HealthCheckResponseBuilder response =
        HealthCheckResponse.named("windrow")
            .status(
                !subscriptions.isEmpty() && subscriptions.stream().allMatch(Subscription::isReady));
    subscriptions.forEach(
        subscription ->
            response.withData(
                subscription.service().label(), subscription.isReady() ? "ready" : "catching up"));
    return response.build();
  }
}
