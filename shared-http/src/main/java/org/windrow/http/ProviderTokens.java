package org.windrow.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.oidc.AccessTokenCredential;
import io.quarkus.oidc.TenantIdentityProvider;
import io.quarkus.security.AuthenticationFailedException;
import io.smallrye.mutiny.Uni;
import jakarta.enterprise.inject.Instance;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.windrow.model.access.Grant;
import org.windrow.model.access.Role;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Digest;
import org.windrow.model.json.Json;

/**
 * The tokens of an OIDC provider. Quarkus checks them, and their claims give the role and the
 * farms.
 */
@Singleton
public class ProviderTokens {
  private static final Pattern JWT = Pattern.compile("[\\w-]+\\.[\\w-]+\\.[\\w-]+");
  private static final int NAME_LENGTH = 50;

  private record Checked(Grant grant, Instant expires) {}

  private final Instance<TenantIdentityProvider> provider;
  private final boolean configured;
  private final String roleClaim;
  private final String farmsClaim;

  /** By the token's hash, so that an event stream can ask again without waiting. */
  private final Map<String, Checked> checked = new ConcurrentHashMap<>();

  ProviderTokens(
      Instance<TenantIdentityProvider> provider,
      @ConfigProperty(name = "quarkus.oidc.auth-server-url") Optional<String> url,
      @ConfigProperty(name = "quarkus.oidc.token.audience") Optional<String> audience,
      @ConfigProperty(name = "windrow.oidc.role-claim", defaultValue = "role") String roleClaim,
      @ConfigProperty(name = "windrow.oidc.farms-claim", defaultValue = "farms")
          String farmsClaim) {
    if (url.isPresent() && audience.isEmpty()) {
      throw new InputException(
          "set quarkus.oidc.token.audience, or tokens that the provider made for other programs"
              + " would be taken too");
    }
    this.provider = provider;
    configured = url.isPresent();
    this.roleClaim = roleClaim;
    this.farmsClaim = farmsClaim;
  }

  boolean isConfigured() {
    return configured;
  }

  /**
   * Afterwards {@link #withHash} knows the token, if it is good. It fails only if the provider
   * cannot be asked.
   */
  Uni<Void> check(String token) {
    if (!configured || !JWT.matcher(token).matches() || withHash(Grant.hash(token)).isPresent()) {
      return Uni.createFrom().voidItem();
    }
    return provider
        .get()
        .authenticate(new AccessTokenCredential(token))
        .invoke(identity -> remember(token))
        .replaceWithVoid()
        .onFailure(AuthenticationFailedException.class)
        .recoverWithNull();
  }

  Optional<Grant> withHash(String sha256) {
    return Optional.ofNullable(checked.get(sha256))
        .filter(token -> token.expires().isAfter(Instant.now()))
        .map(Checked::grant);
  }

  private void remember(String token) {
    JsonNode claims =
        Json.read(Base64.getUrlDecoder().decode(token.split("\\.", -1)[1]), JsonNode.class);
    List<String> roles = texts(claims, roleClaim);
    Optional<Role> role =
        Stream.of(Role.MANAGER, Role.VIEWER, Role.MACHINE)
            .filter(known -> roles.contains(known.label()))
            .findFirst();
    // Without a role the token is good for nothing, which is a 403 and not a 401.
    List<String> farms =
        texts(claims, farmsClaim).stream()
            .filter(farm -> role.isPresent() && farm.matches("[A-Za-z0-9][\\w-]{0,63}"))
            .toList();
    checked.values().removeIf(other -> other.expires().isBefore(Instant.now()));
    String hash = Grant.hash(token);
    Grant grant = new Grant(name(claims), role.orElse(Role.VIEWER), farms, hash, null, null, null);
    checked.put(hash, new Checked(grant, Instant.ofEpochSecond(claims.path("exp").asLong())));
  }

  /** Limits are counted by name, so it ends in a hash of the subject. */
  private static String name(JsonNode claims) {
    String subject = claims.path("sub").asText();
    String plain =
        claims
            .path("preferred_username")
            .asText(subject)
            .replaceAll("[^\\w.-]", "-")
            .replaceFirst("^[_.-]+", "");
    return (plain.isEmpty() ? "user" : plain.substring(0, Math.min(plain.length(), NAME_LENGTH)))
        + "-"
        + Digest.ofJson(subject).substring(0, 8);
  }

  /**
   * A claim's name may be a URL, or else a path such as realm_access/roles. Its value is a list, or
   * words.
   */
  private static List<String> texts(JsonNode claims, String name) {
    JsonNode claim = claims.has(name) ? claims.get(name) : claims.at("/" + name);
    return claim.isArray()
        ? claim.valueStream().map(JsonNode::asText).toList()
        : List.of(claim.asText().split("[ ,]+", -1));
  }
}
