package org.windrow.http;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.regex.Pattern;
import org.windrow.messaging.observe.Meters;
import org.windrow.model.input.Problem;

/** Keeps other web pages from using this server through the reader's browser. */
@Singleton
public class CrossOriginFilter {
  private static final int BEFORE_ALL_ELSE = 1000;
  private static final Pattern LOOPBACK_NAME =
      Pattern.compile("(?i)(localhost|127(\\.\\d{1,3}){3}|\\[::1])(:\\d+)?");

  private final boolean needsLogin;

  /** Asking for {@code access} here also stops an unguarded server before it listens. */
  CrossOriginFilter(Access access) {
    needsLogin = access.needsLogin();
  }

  void register(@Observes Filters filters) {
    filters.register(this::check, BEFORE_ALL_ELSE);
  }

  private void check(RoutingContext routing) {
    routing.response().putHeader("Cross-Origin-Resource-Policy", "same-origin");
    Optional<String> objection = objection(routing.request());
    if (objection.isEmpty()) {
      routing.next();
      return;
    }
    Meters.request(403);
    routing
        .response()
        .setStatusCode(403)
        .putHeader("Content-Type", Problem.MEDIA_TYPE)
        .putHeader("Connection", "close")
        .end(Problems.document(403, objection.get(), null));
  }

  private Optional<String> objection(HttpServerRequest request) {
    String host =
        Optional.ofNullable(request.authority())
            .map(
                authority ->
                    authority.host() + (authority.port() < 0 ? "" : ":" + authority.port()))
            .orElse("");
    // A foreign name that has been pointed at 127.0.0.1 would otherwise count as our own origin.
    if (!needsLogin && !LOOPBACK_NAME.matcher(host).matches()) {
      return Optional.of(
          "without a login this server answers only as localhost; to reach it by another name, set"
              + " windrow.tokens-file");
    }
    String origin = request.getHeader("Origin");
    boolean followedLink =
        request.method().name().equals("GET")
            && "document".equals(request.getHeader("Sec-Fetch-Dest"));
    boolean foreign =
        (origin != null && !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host))
            || (!followedLink
                && requireNonNullElse(request.getHeader("Sec-Fetch-Site"), "").endsWith("-site"));
    return foreign
        ? Optional.of(
            "another web page may not use this server; serve your page from the same origin,"
                + " through a proxy")
        : Optional.empty();
  }
}
