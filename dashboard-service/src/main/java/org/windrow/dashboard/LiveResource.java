package org.windrow.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.TextNode;
import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.HeaderParam;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.windrow.http.Access;
import org.windrow.http.Requires;
import org.windrow.messaging.cache.ScreenedLog;
import org.windrow.model.access.Role;
import org.windrow.model.event.Chunk;
import org.windrow.model.event.Screened;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.HarvestLayers;
import org.windrow.model.input.Ids;
import org.windrow.model.json.Json;

/** A field's screened readings, as server-sent events. */
@Path("/api/v1/results/{field}")
@Tag(name = "Results")
@Requires(Role.Permission.READ)
public class LiveResource {
  private final Access access;
  private static final Duration POLL_INTERVAL = Duration.ofMillis(200);
  private static final int POLLS_BETWEEN_HEARTBEATS = 50;
  private static final int BYTES_AT_ONCE = 1 << 20;

  private final DashboardChannel channel;
  private final Sse sse;

  LiveResource(
      Access access, @Identifier(DashboardChannel.NAME) DashboardChannel channel, Sse sse) {
    this.access = access;
    this.channel = channel;
    this.sse = sse;
  }

  @GET
  @Path("/live")
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @Operation(
      summary = "Follow the screened readings",
      description =
          "Each event is {layer, chunk}, from the start of the last 7 days. Its id is the record's"
              + " offset, so a client that reconnects, to any replica, goes on where it was.")
  public Multi<OutboundSseEvent> live(
      @PathParam("field") String field,
      @QueryParam("after") @DefaultValue("-1") long after,
      @HeaderParam("Last-Event-ID") @Nullable Long lastSeen,
      @Context HttpServerRequest request) {
    Reader reader =
        new Reader(
            channel.cache().screened(),
            Ids.require("the field", field),
            requireNonNullElse(lastSeen, after));
    // Nothing is read until the client has taken what came before, so a slow one costs no memory.
    return Multi.createBy()
        .repeating()
        .uni(
            () ->
                Uni.createFrom()
                    .item(reader::next)
                    .runSubscriptionOn(Infrastructure.getDefaultWorkerPool())
                    .call(
                        events ->
                            events.isEmpty()
                                ? Uni.createFrom().voidItem().onItem().delayIt().by(POLL_INTERVAL)
                                : Uni.createFrom().voidItem()))
        .indefinitely()
        .select()
        .first(events -> access.mayRead(request, field))
        .onItem()
        .transformToMultiAndConcatenate(events -> Multi.createFrom().iterable(events));
  }

  private final class Reader {
    private final ScreenedLog log;
    private final String field;
    private long offset;
    private int idlePolls;

    Reader(ScreenedLog log, String field, long offset) {
      this.log = log;
      this.field = field;
      this.offset = offset;
    }

    synchronized List<OutboundSseEvent> next() {
      List<ScreenedLog.Batch> batches = log.after(field, offset, BYTES_AT_ONCE);
      if (batches.isEmpty()) {
        return idlePolls++ % POLLS_BETWEEN_HEARTBEATS == 0
            ? List.of(sse.newEventBuilder().name("current").data("{}").build())
            : List.of();
      }
      offset = batches.get(batches.size() - 1).offset();
      Optional<FieldDescription> described = channel.cache().fields().description(field);
      return batches.stream().map(batch -> event(batch, layerOf(batch, described))).toList();
    }

    /** The topic has it under the layer that it was sent to, which may be last year's. */
    private String layerOf(ScreenedLog.Batch batch, Optional<FieldDescription> described) {
      return described
          .map(description -> HarvestLayers.of(description, batch.layer()))
          .filter(shared -> shared.isShared() && !Screened.isClearing(batch.chunk()))
          .flatMap(
              shared ->
                  Arrays.stream(
                          Json.read(batch.chunk(), Chunk.class)
                              .table(List.of("time"))
                              .column("time"))
                      .mapToObj(shared::layerAt)
                      .findFirst())
          .orElse(batch.layer());
    }

    private OutboundSseEvent event(ScreenedLog.Batch batch, String layer) {
      String chunk = new String(batch.chunk(), UTF_8);
      String data = "{\"layer\":" + TextNode.valueOf(layer) + ",\"chunk\":" + chunk + "}";
      return sse.newEventBuilder().id(String.valueOf(batch.offset())).data(data).build();
    }
  }
}
