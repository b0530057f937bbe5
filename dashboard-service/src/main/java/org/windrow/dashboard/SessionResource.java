package org.windrow.dashboard;

import static java.util.Objects.requireNonNullElse;

import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.NewCookie;
import jakarta.ws.rs.core.Response;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.windrow.http.Access;
import org.windrow.http.Requires;
import org.windrow.model.access.Role;

/** Logs a browser in and out. The cookie is the token itself, so any replica can check it. */
@Path("/api/v1/session")
@Tag(name = "Page")
@Requires(Role.Permission.READ)
public class SessionResource {
  @POST
  @Operation(summary = "Keep this request's token in a cookie that scripts cannot read")
  public Response logIn(@Context HttpServerRequest request) {
    return Response.noContent()
        .cookie(cookie(request).value(Access.token(request).orElse("")).build())
        .build();
  }

  @DELETE
  @Operation(summary = "Drop that cookie")
  public Response logOut(@Context HttpServerRequest request) {
    return Response.noContent().cookie(cookie(request).value("").maxAge(0).build()).build();
  }

  private static NewCookie.Builder cookie(HttpServerRequest request) {
    return new NewCookie.Builder(Access.COOKIE)
        .path("/")
        .httpOnly(true)
        .sameSite(NewCookie.SameSite.STRICT)
        .secure(
            request.isSSL()
                || requireNonNullElse(request.getHeader("Origin"), "").startsWith("https:"));
  }
}
