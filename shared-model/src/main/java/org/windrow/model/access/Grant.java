package org.windrow.model.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Required;
import org.windrow.model.json.Digest;

/**
 * What one token allows. A field belongs to the farm that its id starts with, as acme.north-40 does
 * to acme.
 *
 * @param sha256 of the token, which itself is stored nowhere
 * @param expires the first day, in UTC, on which it is refused
 */
public record Grant(
    String name,
    Role role,
    List<String> farms,
    String sha256,
    @Nullable String expires,
    @Nullable Integer requestsPerSecond,
    @Nullable Integer megabytesPerHour) {
  public static final String ALL_FARMS = "all";

  public Grant {
    Required.keys("name, role, farms, sha256", name, role, farms, sha256);
    Ids.require("the token's name", name);
    for (String farm : farms) {
      if (Ids.require("the farm", farm).contains(".")) {
        throw new InputException(
            "the farm " + InputException.quote(farm) + " has a dot in it; use hyphens");
      }
    }
    if (requireNonNullElse(requestsPerSecond, 1) < 1
        || requireNonNullElse(megabytesPerHour, 1) < 1) {
      throw new InputException("the limits of the token '" + name + "' must be 1 or more");
    }
    try {
      expires = expires == null ? null : LocalDate.parse(expires).toString();
    } catch (java.time.format.DateTimeParseException e) {
      throw new InputException(
          "the expiry of the token '" + name + "' must be a date such as 2027-01-31", e);
    }
  }

  /** A token is 256 random bits, so a quick hash is as safe as a slow one. */
  public static String hash(String token) {
    return new Digest().add(token.getBytes(UTF_8)).whole();
  }

  public boolean covers(String field) {
    return farms.stream().anyMatch(farm -> farm.equals(ALL_FARMS) || field.startsWith(farm + "."));
  }

  public boolean hasExpired(Instant now) {
    return expires != null
        && !now.isBefore(
            LocalDate.parse(expires).atStartOfDay(java.time.ZoneOffset.UTC).toInstant());
  }
}
