package org.windrow.ingest;

import jakarta.ws.rs.core.Response;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.http.RefusedException;
import org.windrow.messaging.cache.StoredField;
import org.windrow.model.field.DescriptionChecks;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;

/**
 * Whoever changes a field: which fields they may read, and what they expect this one to be.
 *
 * @param ifMatch that header of their request, and likewise {@code ifNoneMatch}
 */
record Editor(
    String field,
    Predicate<String> mayRead,
    @Nullable String ifMatch,
    @Nullable String ifNoneMatch) {
  /** Refuses with 412 unless the field is as they expect. */
  void requireAsExpected(StoredData data) {
    if (ifMatch == null && ifNoneMatch == null) {
      return;
    }
    FieldDescription now = data.field().inForce();
    boolean exists = data.fieldExists();
    if (ifMatch != null && !(exists && matches(ifMatch, now))) {
      throw stale(Fact.of(exists ? "upload.changed-since" : "upload.gone", "field", field), now);
    }
    if (ifNoneMatch != null && exists && matches(ifNoneMatch, now)) {
      throw stale(Fact.of("upload.exists", "field", field), now);
    }
  }

  /** A proxy that compresses makes a tag weak, but it still names the revision. */
  private static boolean matches(String header, FieldDescription description) {
    String revision = description.revision();
    return header.strip().equals("*")
        || Arrays.stream(header.split(",", -1))
            .anyMatch(tag -> tag.strip().replaceAll("^W/|\"", "").equals(revision));
  }

  private static RefusedException stale(Fact fact, FieldDescription now) {
    return new RefusedException(Response.Status.PRECONDITION_FAILED, fact, now.wording());
  }

  /**
   * What is stored when they save a description. A pool that is hidden from them stays as it is.
   */
  FieldDescription saving(FieldDescription sent, StoredField stored) {
    // A pool reads its members on behalf of whoever described it, whether or not they exist.
    List<String> closed = sent.closedMembers(mayRead);
    if (!closed.isEmpty()) {
      throw forbidden(Fact.of("upload.closed-members", "fields", closed), sent);
    }
    FieldDescription earlier = stored.description().orElse(sent);
    if (earlier.closedMembers(mayRead).isEmpty()) {
      return sent;
    }
    if (sent.pool() != null) {
      throw forbidden(Fact.of("upload.hidden-pool", "field", field), sent);
    }
    FieldDescription kept = sent.withPool(earlier.pool());
    try {
      DescriptionChecks.check(kept);
    } catch (InputException tellsOfThePool) {
      throw forbidden(Fact.of("upload.hidden-pool", "field", field), sent);
    }
    return kept;
  }

  private static RefusedException forbidden(Fact fact, FieldDescription sent) {
    return new RefusedException(Response.Status.FORBIDDEN, fact, sent.wording());
  }
}
