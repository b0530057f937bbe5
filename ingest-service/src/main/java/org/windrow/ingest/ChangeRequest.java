package org.windrow.ingest;

import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** What every request that changes a field says beside its body. */
public record ChangeRequest(
    @PathParam("field") String field,
    @HeaderParam(HttpHeaders.IF_MATCH)
        @Parameter(description = "The ETag of the description on which the change was made")
        @Nullable String ifMatch,
    @HeaderParam(HttpHeaders.IF_NONE_MATCH)
        @Parameter(description = "* to make the change only if the field is new")
        @Nullable String ifNoneMatch,
    @Context HttpHeaders headers,
    @Context HttpServerRequest http) {}
