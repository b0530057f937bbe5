package org.windrow.ingest;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.ForbiddenException;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponseSchema;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.windrow.http.Access;
import org.windrow.http.Requires;
import org.windrow.ingest.reading.ReplayedReadings;
import org.windrow.messaging.observe.Tracing;
import org.windrow.model.access.Role;
import org.windrow.model.data.Document;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Problem;
import org.windrow.model.result.Inspection;
import org.windrow.model.result.Receipt;

/** The routes by which descriptions, files and live readings come in. */
@Path("/api/v1/fields/{field}")
@Tag(name = "Fields")
@Produces(MediaType.APPLICATION_JSON)
@APIResponse(
    responseCode = "400",
    description = "The input is refused, and nothing stored has changed",
    content =
        @Content(mediaType = Problem.MEDIA_TYPE, schema = @Schema(implementation = Problem.class)))
@APIResponse(
    responseCode = "503",
    description = "Kafka did not confirm the write; send the request again",
    content =
        @Content(mediaType = Problem.MEDIA_TYPE, schema = @Schema(implementation = Problem.class)))
@Requires(Role.Permission.CHANGE)
public class FieldsResource {
  private final Access access;
  private final Admission admission;
  private final FieldWriter writer;
  private final Uploads uploads;

  FieldsResource(FieldWriter writer, Uploads uploads, Admission admission, Access access) {
    this.access = access;
    this.admission = admission;
    this.writer = writer;
    this.uploads = uploads;
  }

  @PUT
  @Operation(
      summary = "Set the field's description",
      description =
          "Results that depend on a changed setting are computed again, with no new upload.")
  @RequestBody(
      content = {
        @Content(
            mediaType = MediaType.APPLICATION_JSON,
            schema = @Schema(implementation = FieldDescription.class)),
        @Content(
            mediaType = "application/yaml",
            schema = @Schema(implementation = FieldDescription.class))
      })
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public Receipt describe(
      @PathParam("field") String field,
      @Context HttpHeaders headers,
      @Context HttpServerRequest request,
      InputStream body)
      throws IOException {
    return traced(
        "describe",
        field,
        headers,
        () ->
            admission.holding(
                new Body(body, headers, Limits.DESCRIPTION_BYTES),
                text -> writer.describe(allowed(DescriptionReader.read(text, field), request))));
  }

  /**
   * A pool reads its members on behalf of whoever described it. The answer is the same whether or
   * not they exist.
   */
  private FieldDescription allowed(FieldDescription description, HttpServerRequest request) {
    Predicate<String> mayRead = access.readable(request);
    List<String> closed =
        Stream.ofNullable(description.pool())
            .flatMap(pool -> pool.fields().stream())
            .filter(mayRead.negate())
            .toList();
    if (!closed.isEmpty()) {
      throw new ForbiddenException(
          description.wording().say("upload.closed-members", "fields", closed));
    }
    return description;
  }

  @DELETE
  @Operation(summary = "Remove the field with its files, readings and results")
  @APIResponse(responseCode = "204", description = "Removed, or never there")
  public void delete(@PathParam("field") String field) {
    uploads.delete(Ids.require("the field", field));
  }

  @PUT
  @Path("/layers/{layer}")
  @Operation(
      summary = "Upload a layer's file",
      description =
          "The body is the file, in any supported format. It replaces the layer, live readings"
              + " included, whole or not at all.")
  @APIResponseSchema(
      value = Receipt.class,
      responseCode = "200",
      responseDescription = "Stored; the answer says how the file was read")
  public JsonNode uploadLayer(
      @BeanParam FileRequest file, @PathParam("layer") String layer, InputStream body)
      throws IOException {
    return traced(file, () -> uploads.layer(file, Ids.require("the layer", layer), body));
  }

  @POST
  @Path("/layers/{layer}/recording")
  @Produces("application/x-ndjson")
  @Operation(
      summary = "Turn a file into live readings",
      description =
          "The file is read as the layer's would be, and nothing is stored. The readings come in"
              + " order of time.")
  @APIResponse(
      responseCode = "200",
      description = "One reading on each line",
      content = @Content(schema = @Schema(format = "binary")))
  public jakarta.ws.rs.core.StreamingOutput recording(
      @BeanParam FileRequest file, @PathParam("layer") String layer, InputStream body)
      throws IOException {
    Ids.require("the field", file.field());
    Document read = uploads.preview(file, Ids.require("the layer", layer), body);
    return out -> ReplayedReadings.write(read, out);
  }

  @POST
  @Path("/layers/{layer}/inspection")
  @Operation(
      summary = "Say how a file would be read",
      description =
          "Nothing is stored, and the field need not exist. 'settings' is a layer's description as"
              + " JSON.")
  @APIResponseSchema(
      value = Inspection.class,
      responseCode = "200",
      responseDescription =
          "What was detected, or the problem and the settings that would settle it")
  public JsonNode inspect(
      @BeanParam FileRequest file,
      @PathParam("layer") String layer,
      @QueryParam("settings") @Nullable String settings,
      InputStream body)
      throws IOException {
    Ids.require("the field", file.field());
    return uploads.inspect(
        file, Ids.require("the layer", layer), requireNonNullElse(settings, "{}"), body);
  }

  @PUT
  @Path("/trials/{trial}/design")
  @Operation(summary = "Upload the design that a trial names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadDesign(
      @BeanParam FileRequest file, @PathParam("trial") String trial, InputStream body)
      throws IOException {
    return traced(file, () -> uploads.design(file, Ids.require("the trial", trial), body));
  }

  @PUT
  @Path("/trials/{trial}/exclusions")
  @Operation(summary = "Upload the exclusions that a trial names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadExclusions(
      @BeanParam FileRequest file, @PathParam("trial") String trial, InputStream body)
      throws IOException {
    return traced(file, () -> uploads.exclusions(file, Ids.require("the trial", trial), body));
  }

  @PUT
  @Path("/boundary")
  @Operation(summary = "Upload the boundary that the description names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadBoundary(@BeanParam FileRequest file, InputStream body) throws IOException {
    return traced(file, () -> uploads.boundary(file, body));
  }

  @PUT
  @Path("/plans/{plan}/ab-line")
  @Operation(summary = "Upload the AB line that a plan names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadAbLine(
      @BeanParam FileRequest file, @PathParam("plan") String plan, InputStream body)
      throws IOException {
    return traced(file, () -> uploads.abLine(file, Ids.require("the plan", plan), body));
  }

  @PUT
  @Path("/pool/table")
  @Operation(summary = "Upload the table of replicate strips that the pool names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadStrips(@BeanParam FileRequest file, InputStream body) throws IOException {
    return traced(file, () -> uploads.strips(file, body));
  }

  @POST
  @Path("/layers/{layer}/readings")
  @Requires(Role.Permission.APPEND)
  @Operation(
      summary = "Append live readings",
      description = "One JSON object on each line. A reading that is sent again counts once.")
  @RequestBody(
      content =
          @Content(
              mediaType = "application/x-ndjson",
              schema = @Schema(format = "binary"),
              example =
                  "{\"machine\":\"A\",\"time\":\"2025-10-14T15:00:02Z\",\"lon\":-93.6037,\"lat\":42.0004,\"value\":9.4}"))
  @APIResponseSchema(
      value = Receipt.class,
      responseCode = "200",
      responseDescription = "Kafka holds every reading")
  public Receipt append(
      @PathParam("field") String field,
      @PathParam("layer") String layer,
      @Context HttpHeaders headers,
      InputStream body)
      throws IOException {
    return traced(
        "append",
        field,
        headers,
        () ->
            admission.holding(
                new Body(body, headers, Limits.LIVE_REQUEST_BYTES),
                lines -> writer.append(field, Ids.require("the layer", layer), lines)));
  }

  private interface Write<T> {
    T run() throws IOException;
  }

  private static JsonNode traced(FileRequest file, Write<JsonNode> upload) throws IOException {
    return traced("upload", file.field(), file.headers(), upload);
  }

  /** Starts the trace that the results of this write will join, or goes on with the client's. */
  private static <T> T traced(String name, String field, HttpHeaders headers, Write<T> write)
      throws IOException {
    try (Tracing step =
        Tracing.step(
            name, Ids.require("the field", field), headers.getHeaderString(Tracing.HEADER))) {
      try {
        return write.run();
      } catch (RuntimeException e) {
        step.fail(InputException.describe(e));
        throw e;
      }
    }
  }
}
