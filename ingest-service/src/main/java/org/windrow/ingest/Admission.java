package org.windrow.ingest;

import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.windrow.http.Problems;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.kafka.Cluster;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.input.Limits;
import org.windrow.wording.Wording;

/**
 * Answers 503 at once while Kafka is away or too much is waiting for it, so that nothing piles up
 * here.
 */
@Singleton
public class Admission {
  private static final int MOST_REQUESTS = 512;

  private final Cluster cluster;
  private final Semaphore requests = new Semaphore(MOST_REQUESTS);

  /** A reading takes several times its text while it is parsed. */
  private final Semaphore liveBytes =
      new Semaphore(
          (int)
              Math.max(
                  Limits.LIVE_REQUEST_BYTES + 1L,
                  Math.min(1 << 28, Runtime.getRuntime().maxMemory() / 16)));

  Admission(Backbone backbone) {
    cluster = backbone.cluster();
  }

  @ServerRequestFilter(nonBlocking = true)
  public Optional<Response> admit(
      jakarta.ws.rs.container.ResourceInfo route, RoutingContext routing) {
    if (route.getResourceClass() != FieldsResource.class) {
      return Optional.empty();
    }
    if (cluster.isAway()) {
      return Optional.of(Problems.comeBack(Wording.DEFAULT.say("upload.kafka-away")));
    }
    if (!requests.tryAcquire()) {
      return Optional.of(Problems.comeBack(Wording.DEFAULT.say("upload.too-many-requests")));
    }
    routing.addEndHandler(ended -> requests.release());
    return Optional.empty();
  }

  /** Holds a body in memory for as long as {@code work} takes, if there is room. */
  <T> T holding(Body body, Function<byte[], T> work) {
    AtomicInteger held = new AtomicInteger();
    try {
      return work.apply(
          body.bytes(
              size -> {
                if (!liveBytes.tryAcquire(size)) {
                  throw new UnavailableException(
                      Wording.DEFAULT.say("upload.too-many-readings"), null);
                }
                held.addAndGet(size);
              }));
    } finally {
      liveBytes.release(held.get());
    }
  }
}
