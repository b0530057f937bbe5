package org.windrow.messaging;

import jakarta.inject.Singleton;
import java.util.List;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;
import org.windrow.messaging.consume.Subscription;
import org.windrow.model.input.InputException;

/**
 * Ready once every service in this JVM has joined its group and rebuilt its cache, and while that
 * has room.
 */
@Readiness
@Singleton
public class BackboneReadiness implements HealthCheck {
  private static final String READY = "ready";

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
                !subscriptions.isEmpty()
                    && subscriptions.stream()
                        .map(BackboneReadiness::state)
                        .allMatch(READY::equals));
    subscriptions.forEach(
        subscription -> response.withData(subscription.service().label(), state(subscription)));
    return response.build();
  }

  private static String state(Subscription subscription) {
    return subscription
        .diskFault()
        .map(InputException::describe)
        .orElse(subscription.isReady() ? READY : "catching up");
  }
}
