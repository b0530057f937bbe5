package org.windrow.ingest;

import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import org.jspecify.annotations.Nullable;

/** What a request says of a file that it only has read. */
public record FileRequest(
    @PathParam("field") String field,
    @QueryParam("fileName") @Nullable String fileName,
    @Context HttpHeaders headers) {}
