package org.windrow.dashboard;

import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.NotFoundException;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestStreamElementType;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.consume.Subscription;
import org.windrow.messaging.kafka.UnavailableException;
import org.windrow.model.Ids;
import org.windrow.model.InputException;
import org.windrow.model.result.FieldStatus;

/** The routes by which results and their status go out. */
@Path("/api/v1/results/{field}")
@Tag(name = "Results")
public class ResultsResource {
  private final Subscription subscription;
  private final Set<java.util.function.Consumer<String>> watchers = ConcurrentHashMap.newKeySet();

  ResultsResource(@Identifier(DashboardChannel.NAME) DashboardChannel channel) {
    subscription = channel.subscription();
    subscription.observe(field -> watchers.forEach(watcher -> watcher.accept(field)));
  }

  @GET
  @Path("/status")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "Say for each result whether it is pending, done, failed or skipped")
  public FieldStatus status(@PathParam("field") String field) {
    return StatusReport.of(cache(), Ids.require("the field", field))
        .orElseThrow(() -> new NotFoundException("there is no field '" + field + "'"));
  }

  @GET
  @Path("/events")
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @RestStreamElementType(MediaType.APPLICATION_JSON)
  @Operation(
      summary = "Follow the status",
      description =
          "Each event is the whole status, so a client that reconnects has missed nothing.")
  public Multi<FieldStatus> events(@PathParam("field") String field) {
    Ids.require("the field", field);
    FieldCache cache = cache();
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
        .transformToIterable(changed -> StatusReport.of(cache, changed).stream().toList())
        .skip()
        .repetitions();
  }

  @GET
  @Path("/{file: .+}")
  @Operation(
      summary = "Fetch a result file",
      description = "The status lists the paths. The ETag is the result's revision.")
  public Response file(@PathParam("field") String field, @PathParam("file") String path) {
    ResultFiles.ResultFile file =
        ResultFiles.find(cache(), Ids.require("the field", field), path)
            .orElseThrow(
                () ->
                    new NotFoundException(
                        "the field '"
                            + field
                            + "' has no result "
                            + InputException.quote(path)
                            + "; its status says what is pending or has failed"));
    return Response.ok((StreamingOutput) file.content()::writeTo, file.mediaType())
        .tag(file.revision())
        .header("X-Content-Type-Options", "nosniff")
        .build();
  }

  /** While the cache is being rebuilt it would show old results as the newest. */
  private FieldCache cache() {
    if (!subscription.isReady()) {
      throw new UnavailableException("the dashboard is still reading the result topics", null);
    }
    return subscription.cache();
  }
}
