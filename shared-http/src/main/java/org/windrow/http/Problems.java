package org.windrow.http;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;
import org.jspecify.annotations.Nullable;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Problem;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.ScratchException;

/** Answers every failed request with a problem document, and never with a stack trace. */
public class Problems {
  private static final int RETRY_AFTER_SECONDS = 5;
  private static final int INSUFFICIENT_STORAGE = 507;

  @ServerExceptionMapper
  public Response badInput(InputException error) {
    return Response.status(400)
        .type(Problem.MEDIA_TYPE)
        .entity(document(400, InputException.describe(error), error))
        .build();
  }

  @ServerExceptionMapper
  public Response refusedInput(RefusedException error) {
    int status = error.status().getStatusCode();
    return Response.status(status)
        .type(Problem.MEDIA_TYPE)
        .entity(document(status, InputException.describe(error), error.fault(), error.part()))
        .build();
  }

  @ServerExceptionMapper
  public Response unavailable(UnavailableException error) {
    return comeBack(InputException.describe(error));
  }

  @ServerExceptionMapper
  public Response noRoom(ScratchException error) {
    Logger.getLogger(Problems.class).warn(error.getMessage());
    InputException fault = InputException.of("status.server-without-room", "fault", error.fact());
    return Response.status(INSUFFICIENT_STORAGE)
        .type(Problem.MEDIA_TYPE)
        .entity(document(INSUFFICIENT_STORAGE, InputException.describe(fault), fault))
        .build();
  }

  public static Response comeBack(String reason) {
    return problem(503, reason + "; send the request again")
        .header("Retry-After", RETRY_AFTER_SECONDS)
        .build();
  }

  @ServerExceptionMapper
  public Response refused(WebApplicationException error) {
    return problem(error.getResponse().getStatus(), InputException.describe(error)).build();
  }

  @ServerExceptionMapper
  public Response fault(Throwable error) {
    Logger.getLogger(Problems.class).error("A request failed", error);
    return problem(
            500,
            error instanceof OutOfMemoryError
                ? "the service ran out of memory; send less at once, or give it more heap"
                : "a fault in Windrow stopped this request; the service's log has the details")
        .build();
  }

  static Response.ResponseBuilder problem(int status, String detail) {
    return Response.status(status).type(Problem.MEDIA_TYPE).entity(document(status, detail, null));
  }

  static String document(int status, String detail, @Nullable InputException fault) {
    return document(status, detail, fault, null);
  }

  private static String document(
      int status, String detail, @Nullable InputException fault, @Nullable String part) {
    Response.Status known = Response.Status.fromStatusCode(status);
    return Json.pretty(
        new Problem(
            "about:blank",
            known == null ? "Error" : known.getReasonPhrase(),
            status,
            detail,
            fault == null ? null : fault.fact(),
            fault == null || fault.questions().isEmpty() ? null : fault.questions(),
            part));
  }
}
