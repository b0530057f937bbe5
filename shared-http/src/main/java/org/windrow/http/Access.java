package org.windrow.http;

import io.smallrye.mutiny.Uni;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.jspecify.annotations.Nullable;
import org.windrow.model.access.Grant;
import org.windrow.model.access.Role;
import org.windrow.model.input.InputException;

/**
 * Who is asking. Without a file of tokens or a provider there is no login, which only loopback
 * allows.
 */
@Singleton
public class Access {
  public static final String COOKIE = "windrow-token";

  /** Stands for whoever is at this machine. */
  private static final Grant OWNER =
      new Grant("owner", Role.MANAGER, List.of(Grant.ALL_FARMS), "", null, null, null);

  private static final String BEARER = "Bearer ";

  private final @Nullable Tokens tokens;
  private final ProviderTokens provider;

  Access(
      ProviderTokens provider,
      @ConfigProperty(name = "windrow.tokens-file") Optional<Path> file,
      @ConfigProperty(name = "quarkus.http.host") String host)
      throws IOException {
    this.provider = provider;
    if (file.isEmpty()
        && !provider.isConfigured()
        && !InetAddress.getByName(host).isLoopbackAddress()) {
      throw new InputException(
          "listening on "
              + host
              + " needs a login; make a token with 'windrow token add', and name its file in"
              + " windrow.tokens-file, or for 'up' in --tokens");
    }
    tokens = file.isEmpty() ? null : new Tokens(file.get(), Clock.systemUTC());
  }

  public boolean needsLogin() {
    return tokens != null || provider.isConfigured();
  }

  /** Has a provider's token checked, so that {@link #grant} need not wait. */
  Uni<Void> prepare(HttpServerRequest request) {
    return token(request).map(provider::check).orElseGet(Uni.createFrom()::voidItem);
  }

  /** As of now, so an event stream that asks again learns that its token was revoked. */
  public Optional<Grant> grant(HttpServerRequest request) {
    Tokens known = tokens;
    if (!needsLogin()) {
      return Optional.of(OWNER);
    }
    Optional<String> hash = token(request).map(Grant::hash);
    return hash.flatMap(provider::withHash)
        .or(() -> known == null ? Optional.empty() : hash.flatMap(known::withHash));
  }

  public boolean mayRead(HttpServerRequest request, String field) {
    return readable(request).test(field);
  }

  /** Tests fields against the request's token as it stands now. */
  public Predicate<String> readable(HttpServerRequest request) {
    Optional<Grant> reader = grant(request).filter(grant -> grant.role().may(Role.Permission.READ));
    return field -> reader.filter(grant -> grant.covers(field)).isPresent();
  }

  /**
   * A browser cannot put a header on a link, an image or an event stream, so the page uses a
   * cookie.
   */
  public static Optional<String> token(HttpServerRequest request) {
    String header = request.getHeader("Authorization");
    return header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())
        ? Optional.of(header.substring(BEARER.length()).strip())
        : Optional.ofNullable(request.getCookie(COOKIE)).map(Cookie::getValue);
  }
}
