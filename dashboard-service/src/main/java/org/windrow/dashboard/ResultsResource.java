package org.windrow.dashboard;

import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestStreamElementType;
import org.jspecify.annotations.Nullable;
import org.windrow.http.Access;
import org.windrow.http.Requires;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.model.access.Role;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.result.FieldStatus;

/** The routes by which results and their status go out. */
@Path("/api/v1/results/{field}")
@Tag(name = "Results")
@Requires(Role.Permission.READ)
public class ResultsResource {
  private final Access access;
  private final DashboardChannel channel;
  private final Set<java.util.function.Consumer<String>> watchers = ConcurrentHashMap.newKeySet();

  ResultsResource(Access access, @Identifier(DashboardChannel.NAME) DashboardChannel channel) {
    this.access = access;
    this.channel = channel;
    channel.subscription().observe(field -> watchers.forEach(watcher -> watcher.accept(field)));
  }

  @GET
  @Path("/status")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "Say for each result whether it is pending, done, failed or skipped")
  public FieldStatus status(@PathParam("field") String field, @Context HttpServerRequest request) {
    return visible(field, request)
        .status()
        .orElseThrow(() -> new NotFoundException("there is no field '" + field + "'"));
  }

  private VisibleField visible(String field, HttpServerRequest request) {
    return new VisibleField(
        channel.cache(), Ids.require("the field", field), access.readable(request));
  }

  @GET
  @Path("/events")
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @RestStreamElementType(MediaType.APPLICATION_JSON)
  @Operation(
      summary = "Follow the status",
      description =
          "Each event is the whole status, so a client that reconnects has missed nothing.")
  public Multi<FieldStatus> events(
      @PathParam("field") String field, @Context HttpServerRequest request) {
    Ids.require("the field", field);
    FieldCache cache = channel.cache();
    Multi<String> changes =
        Multi.createFrom()
            .emitter(
                emitter -> {
                  java.util.function.Consumer<String> watcher =
                      changed -> {
                        if (changed.equals(field)) {
                          emitter.emit(field);
                        }
                      };
                  watchers.add(watcher);
                  emitter.onTermination(() -> watchers.remove(watcher));
                  emitter.emit(field);
                },
                io.smallrye.mutiny.subscription.BackPressureStrategy.LATEST);
    return changes
        .emitOn(Infrastructure.getDefaultWorkerPool())
        .onItem()
        .transformToIterable(
            changed ->
                new VisibleField(cache, changed, access.readable(request))
                    .status().stream().toList())
        .skip()
        .repetitions()
        .select()
        .first(status -> access.mayRead(request, field));
  }

  @GET
  @Path("/description")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "The field's description, as it was last set")
  public FieldDescription description(
      @PathParam("field") String field, @Context HttpServerRequest request) {
    return visible(status(field, request).field(), request).description();
  }

  @GET
  @Path("/thumbnail.png")
  @Operation(summary = "A small map of the field")
  public Response thumbnail(@PathParam("field") String field, @Context HttpServerRequest request) {
    FieldCache cache = channel.cache();
    String id = status(field, request).field();
    return fresh(
            ResultFiles.retrying(() -> new FieldCard(cache, visible(id, request)).thumbnail())
                .orElseThrow(
                    () -> new NotFoundException("the field '" + id + "' has nothing to show yet")),
            "image/png")
        .build();
  }

  @GET
  @Path("/report.html")
  @Operation(
      summary = "The field's results on one printable page",
      description = "'units' is metric or us.")
  public Response report(
      @PathParam("field") String field,
      @QueryParam("units") @DefaultValue("metric") String units,
      @Context HttpServerRequest request) {
    UnitSystem system =
        Arrays.stream(UnitSystem.values())
            .filter(known -> known.label().equals(units))
            .findFirst()
            .orElseThrow(() -> new InputException("'units' must be metric or us"));
    return fresh(
            ResultFiles.retrying(
                () -> visible(field, request).report(status(field, request), system)),
            "text/html; charset=utf-8")
        .build();
  }

  @GET
  @Path("/{file: .+}")
  @Operation(
      summary = "Fetch a result file",
      description =
          "The status lists the paths. The ETag is the result's revision. With format=chunks, a CSV"
              + " file comes as the JSON chunks that its topic holds, one a line.")
  public Response file(
      @PathParam("field") String field,
      @PathParam("file") String path,
      @QueryParam("format") @Nullable String format,
      @Context HttpServerRequest request) {
    if (format != null && !format.equals("chunks")) {
      throw new InputException("'format' must be chunks, or left out");
    }
    ResultFiles files = visible(field, request).results();
    ResultFiles.ResultFile file =
        (format == null ? files.file(path) : files.chunks(path))
            .orElseThrow(
                () ->
                    new NotFoundException(
                        "the field '"
                            + field
                            + "' has no result "
                            + InputException.quote(path)
                            + "; its status says what is pending or has failed"));
    return fresh((StreamingOutput) file.content()::writeTo, file.mediaType())
        .tag(file.revision())
        .build();
  }

  private static Response.ResponseBuilder fresh(Object content, String mediaType) {
    return Response.ok(content, mediaType)
        .header("Cache-Control", "private, no-cache")
        .header("X-Content-Type-Options", "nosniff");
  }
}
