package org.windrow.dashboard;

import static java.util.Objects.requireNonNull;

import io.smallrye.common.annotation.Identifier;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.smallrye.mutiny.subscription.BackPressureStrategy;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.BeanParam;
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
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestStreamElementType;
import org.jspecify.annotations.Nullable;
import org.windrow.dashboard.export.Export;
import org.windrow.fact.Fact;
import org.windrow.http.Access;
import org.windrow.http.Requires;
import org.windrow.messaging.Backbone;
import org.windrow.messaging.cache.FieldCache;
import org.windrow.messaging.cache.LogTail;
import org.windrow.messaging.cache.StoredField;
import org.windrow.model.access.Role;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.TerminalMake;
import org.windrow.wording.Wording;

/** The routes by which results and their status go out. */
@Path("/api/v1/results/{field}")
@Tag(name = "Results")
@Requires(Role.Permission.READ)
public class ResultsResource {
  /** What a request may say of units and language. */
  public static class Query {
    @QueryParam("units")
    @Parameter(
        description =
            "metric or us. Words follow the field's units unless this is given, and tables and maps"
                + " are metric.")
    @Nullable String units;

    @QueryParam("language")
    @Parameter(description = "en or es, in place of the field's language")
    @Nullable String language;

    Presentation parse() {
      return Presentation.parse(units, language);
    }
  }

  private final Access access;
  private final DashboardChannel channel;
  private final LogTail tail;
  private final Set<Consumer<String>> watchers = ConcurrentHashMap.newKeySet();

  ResultsResource(
      Access access,
      @Identifier(DashboardChannel.NAME) DashboardChannel channel,
      Backbone backbone) {
    tail = backbone.manage(new LogTail(backbone.cluster()));
    this.access = access;
    this.channel = channel;
    channel.subscription().observe(field -> watchers.forEach(watcher -> watcher.accept(field)));
  }

  @GET
  @Path("/status")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(summary = "Say for each result whether it is pending, done, failed or skipped")
  public FieldStatus status(
      @PathParam("field") String field,
      @BeanParam Query query,
      @Context HttpServerRequest request) {
    return status(visible(field, query.parse(), request));
  }

  private static FieldStatus status(VisibleField field) {
    return field
        .status()
        .orElseThrow(() -> missing(field, Fact.of("route.no-field", "field", field.id())));
  }

  private static NotFoundException missing(VisibleField field, Fact what) {
    return new NotFoundException(field.wording().say(what));
  }

  private VisibleField visible(String field, Presentation asked, HttpServerRequest request) {
    return new VisibleField(
        channel.cache().fields(), Ids.require("the field", field), access.readable(request), asked);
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
      @PathParam("field") String field,
      @BeanParam Query query,
      @Context HttpServerRequest request) {
    Presentation asked = query.parse();
    Ids.require("the field", field);
    FieldCache cache = channel.cache();
    Multi<String> changes =
        Multi.createFrom()
            .emitter(
                emitter -> {
                  Consumer<String> watcher =
                      changed -> {
                        if (changed.equals(field)) {
                          emitter.emit(field);
                        }
                      };
                  watchers.add(watcher);
                  emitter.onTermination(() -> watchers.remove(watcher));
                  emitter.emit(field);
                },
                BackPressureStrategy.LATEST);
    return changes
        .emitOn(Infrastructure.getDefaultWorkerPool())
        .onItem()
        .transformToIterable(
            changed ->
                new VisibleField(cache.fields(), changed, access.readable(request), asked)
                    .status().stream().toList())
        .skip()
        .repetitions()
        .select()
        .first(status -> access.mayRead(request, field));
  }

  @GET
  @Path("/description")
  @Produces(MediaType.APPLICATION_JSON)
  @Operation(
      summary = "The field's description, as it was last set",
      description =
          "It shows every change that was acknowledged, on any replica. Send its ETag as If-Match"
              + " with the next change.")
  @APIResponseSchema(
      value = FieldDescription.class,
      responseCode = "200",
      responseDescription = "In force")
  public Response description(
      @PathParam("field") String field, @Context HttpServerRequest request) {
    StoredField stored = tail.field(channel.cache(), Ids.require("the field", field));
    if (!stored.isKnown()) {
      throw new NotFoundException(Wording.DEFAULT.say("route.no-field", "field", field));
    }
    FieldDescription whole = stored.inForce();
    return fresh(whole.seenBy(access.readable(request)), MediaType.APPLICATION_JSON)
        .tag(whole.revision())
        .build();
  }

  @GET
  @Path("/thumbnail.png")
  @Operation(summary = "A small map of the field")
  public Response thumbnail(@PathParam("field") String field, @Context HttpServerRequest request) {
    VisibleField visible = visible(field, Presentation.DEFAULT, request);
    status(visible);
    return fresh(
            ResultFiles.retrying(() -> new FieldCard(channel.cache(), visible).thumbnail())
                .orElseThrow(
                    () -> missing(visible, Fact.of("route.nothing-to-show", "field", field))),
            "image/png")
        .build();
  }

  @GET
  @Path("/report.html")
  @Operation(summary = "The field's results on one printable page")
  public Response report(
      @PathParam("field") String field,
      @BeanParam Query query,
      @Context HttpServerRequest request) {
    VisibleField visible = visible(field, query.parse(), request);
    return fresh(
            ResultFiles.retrying(() -> visible.report(status(visible))), "text/html; charset=utf-8")
        .build();
  }

  @GET
  @Path("/usb-{make}.zip")
  @Operation(
      summary = "The field's plans and prescriptions, laid out for a USB stick",
      description =
          "The make of terminal is deere, trimble, trimble-gfx, mueller, raven, isobus, isobus-v3"
              + " or other.")
  public Response stick(
      @PathParam("field") String field,
      @PathParam("make") String make,
      @BeanParam Query query,
      @Context HttpServerRequest request) {
    VisibleField visible = visible(field, query.parse(), request);
    TerminalMake chosen = requireNonNull(Presentation.choice("make", make, TerminalMake.values()));
    Export.Writing zip = ResultFiles.retrying(() -> visible.stick(chosen, status(visible)));
    return fresh((StreamingOutput) zip::writeTo, "application/zip").build();
  }

  @GET
  @Path("/{file: .+}")
  @Operation(
      summary = "Fetch a result file",
      description =
          "The status lists the paths. The ETag is the result's revision, and then any units and"
              + " language other than metric and en. With format=chunks, a CSV file comes as the"
              + " JSON chunks that its topic holds, one a line.")
  public Response file(
      @PathParam("field") String field,
      @PathParam("file") String path,
      @QueryParam("format") @Nullable String format,
      @BeanParam Query query,
      @Context HttpServerRequest request) {
    if (format != null && !format.equals("chunks")) {
      throw InputException.of("route.format");
    }
    VisibleField visible = visible(field, query.parse(), request);
    ResultFiles.ResultFile file =
        (format == null ? visible.file(path) : visible.results().chunks(path))
            .orElseThrow(
                () -> missing(visible, Fact.of("route.no-result", "field", field, "path", path)));
    return fresh((StreamingOutput) file.content()::writeTo, file.mediaType())
        .tag(file.tag())
        .build();
  }

  private static Response.ResponseBuilder fresh(Object content, String mediaType) {
    return Response.ok(content, mediaType)
        .header("Cache-Control", "private, no-cache")
        .header("X-Content-Type-Options", "nosniff");
  }
}
