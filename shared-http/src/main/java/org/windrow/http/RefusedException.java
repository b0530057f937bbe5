package org.windrow.http;

import jakarta.ws.rs.core.Response;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.input.InputException;
import org.windrow.wording.Wording;

/** A refusal with a status of its own, and perhaps the part of the request that is at fault. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Response.Status status;
  private final InputException fault;
  private final @Nullable String part;

  public RefusedException(Response.Status status, Fact fact, Wording words) {
    this(status, words.say(fact), new InputException(fact), null);
  }

  private RefusedException(
      Response.Status status, String detail, InputException fault, @Nullable String part) {
    super(detail);
    this.status = status;
    this.fault = fault;
    this.part = part;
  }

  /** Does some work on one part of a multipart request, and has any refusal name that part. */
  public static <T> T ofPart(String part, Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw named(part, Response.Status.BAD_REQUEST, InputException.describe(e), e);
    } catch (RefusedException e) {
      throw named(part, e.status, InputException.describe(e), e.fault);
    }
  }

  private static RefusedException named(
      String part, Response.Status status, String detail, InputException fault) {
    return new RefusedException(
        status, Wording.DEFAULT.say("common.at", "place", part, "fault", detail), fault, part);
  }

  public Response.Status status() {
    return status;
  }

  InputException fault() {
    return fault;
  }

  @Nullable String part() {
    return part;
  }
}
