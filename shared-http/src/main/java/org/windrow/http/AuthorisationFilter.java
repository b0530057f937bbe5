package org.windrow.http;

import static java.util.Objects.requireNonNullElse;

import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.observe.Meters;
import org.windrow.model.access.Grant;
import org.windrow.model.input.InputException;

/**
 * Lets a request in, before its body is read, if its token allows it and its client is within its
 * limits.
 */
@Singleton
public class AuthorisationFilter {
  private final Access access;
  private final int requestsPerSecond;
  private final int megabytesPerHour;
  private final Map<String, RateLimiter> limiters = new ConcurrentHashMap<>();

  AuthorisationFilter(
      Access access,
      @ConfigProperty(name = "windrow.limits.requests-per-second", defaultValue = "50")
          int requestsPerSecond,
      @ConfigProperty(name = "windrow.limits.megabytes-per-hour", defaultValue = "8000")
          int megabytesPerHour) {
    this.access = access;
    this.requestsPerSecond = requestsPerSecond;
    this.megabytesPerHour = megabytesPerHour;
  }

  @ServerRequestFilter(nonBlocking = true, priority = jakarta.ws.rs.Priorities.AUTHENTICATION)
  public Uni<@Nullable Response> filter(
      ContainerRequestContext request, ResourceInfo route, RoutingContext routing) {
    routing.addEndHandler(ended -> Meters.request(routing.response().getStatusCode()));
    return access
        .prepare(routing.request())
        .onItemOrFailure()
        .transform(
            (checked, failure) ->
                failure == null
                    ? check(request, route, routing).orElse(null)
                    : Problems.comeBack("the OIDC provider does not answer"));
  }

  public Optional<Response> check(
      ContainerRequestContext request, ResourceInfo route, RoutingContext routing) {
    Optional<Grant> grant = access.grant(routing.request());
    if (grant.isEmpty()) {
      return Optional.of(
          Problems.problem(
                  401,
                  "this needs a valid token; send it as 'Authorization: Bearer TOKEN', or give the"
                      + " windrow command WINDROW_TOKEN")
              .header("WWW-Authenticate", "Bearer")
              .build());
    }
    Requires needed =
        Optional.ofNullable(route.getResourceMethod().getAnnotation(Requires.class))
            .orElseGet(() -> route.getResourceClass().getAnnotation(Requires.class));
    String field = request.getUriInfo().getPathParameters().getFirst("field");
    return limit(grant.get(), routing)
        .or(
            () ->
                objection(grant.get(), needed, field)
                    .map(why -> Problems.problem(403, why).build()));
  }

  /** The answer is the same whether or not the field exists. */
  private static Optional<String> objection(
      Grant grant, @Nullable Requires needed, @Nullable String field) {
    String token = "the token '" + grant.name() + "' ";
    if (grant.farms().isEmpty()) {
      return Optional.of(token + "gives no role on any farm; have its claims set at the provider");
    }
    if (needed == null || !grant.role().may(needed.value())) {
      return Optional.of(token + "is that of a " + grant.role().label() + ", who may not do this");
    }
    if (field == null || grant.covers(field)) {
      return Optional.empty();
    }
    List<String> starts = grant.farms().stream().map(farm -> farm + ".").toList();
    return Optional.of(
        token + "is only for fields whose ids start with " + InputException.quote(starts));
  }

  private Optional<Response> limit(Grant grant, RoutingContext routing) {
    if (!access.needsLogin()) {
      return Optional.empty();
    }
    int requests = requireNonNullElse(grant.requestsPerSecond(), requestsPerSecond);
    int megabytes = requireNonNullElse(grant.megabytesPerHour(), megabytesPerHour);
    RateLimiter limiter =
        limiters.computeIfAbsent(grant.name(), name -> new RateLimiter(Clock.systemUTC()));
    OptionalLong wait = limiter.begin(requests, (long) megabytes << 20);
    if (wait.isEmpty()) {
      routing.addEndHandler(ended -> limiter.end(routing.request().bytesRead()));
      return Optional.empty();
    }
    String reason =
        String.format(
            "the token '%s' is past its limits of %s requests a second and %s MB an hour, or has"
                + " too many requests open; try again in %s s",
            grant.name(), requests, megabytes, wait.getAsLong());
    return Optional.of(
        Problems.problem(429, reason).header("Retry-After", wait.getAsLong()).build());
  }
}
