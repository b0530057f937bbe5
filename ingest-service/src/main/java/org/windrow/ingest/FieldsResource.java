package org.windrow.ingest;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.Semaphore;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import org.windrow.ingest.reading.LiveReader;
import org.windrow.model.Decimals;
import org.windrow.model.Ids;
import org.windrow.model.InputException;
import org.windrow.model.Limits;
import org.windrow.model.Problem;
import org.windrow.model.field.DescriptionReader;
import org.windrow.model.field.FieldDescription;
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
public class FieldsResource {
  /** A file is held in memory while it is checked, so only a few are taken at once. */
  private static final int UPLOADS_AT_ONCE = 2;

  private final FieldWriter writer;
  private final Semaphore uploads = new Semaphore(UPLOADS_AT_ONCE, true);

  FieldsResource(FieldWriter writer) {
    this.writer = writer;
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
  @APIResponse(
      responseCode = "200",
      description = "Stored",
      content = @Content(schema = @Schema(implementation = Receipt.class)))
  public Receipt describe(
      @PathParam("field") String field, @Context HttpHeaders headers, InputStream body) {
    return writer.describe(
        DescriptionReader.read(
            read(body, headers, Limits.DESCRIPTION_BYTES), Ids.require("the field", field)));
  }

  @DELETE
  @Operation(summary = "Remove the field with its files, readings and results")
  @APIResponse(responseCode = "204", description = "Removed, or never there")
  public void delete(@PathParam("field") String field) {
    writer.delete(Ids.require("the field", field));
  }

  @PUT
  @Path("/layers/{layer}")
  @Operation(
      summary = "Upload a layer's file",
      description =
          "The body is delimited text. It replaces the layer, live readings included, whole or not"
              + " at all.")
  @RequestBody(content = @Content(mediaType = "text/csv", schema = @Schema(format = "binary")))
  @APIResponse(
      responseCode = "200",
      description = "Stored; the answer says how the file was read",
      content = @Content(schema = @Schema(implementation = Receipt.class)))
  public Receipt uploadLayer(
      @PathParam("field") String field,
      @PathParam("layer") String layer,
      @QueryParam("fileName") @Nullable String fileName,
      @Context HttpHeaders headers,
      InputStream body) {
    uploads.acquireUninterruptibly();
    try {
      return writer.uploadLayer(
          Ids.require("the field", field),
          Ids.require("the layer", layer),
          fileName,
          read(body, headers, Limits.FILE_BYTES));
    } finally {
      uploads.release();
    }
  }

  @PUT
  @Path("/boundary")
  @Operation(summary = "Upload the boundary that the description names")
  @RequestBody(
      content = @Content(mediaType = "application/geo+json", schema = @Schema(format = "binary")))
  @APIResponse(
      responseCode = "200",
      description = "Stored",
      content = @Content(schema = @Schema(implementation = Receipt.class)))
  public Receipt uploadBoundary(
      @PathParam("field") String field,
      @QueryParam("fileName") @Nullable String fileName,
      @Context HttpHeaders headers,
      InputStream body) {
    return writer.uploadBoundary(
        Ids.require("the field", field), fileName, read(body, headers, Limits.BOUNDARY_BYTES));
  }

  @POST
  @Path("/layers/{layer}/readings")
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
  @APIResponse(
      responseCode = "200",
      description = "Kafka holds every reading",
      content = @Content(schema = @Schema(implementation = Receipt.class)))
  public Receipt append(
      @PathParam("field") String field,
      @PathParam("layer") String layer,
      @Context HttpHeaders headers,
      InputStream body) {
    return writer.append(
        Ids.require("the field", field),
        Ids.require("the layer", layer),
        LiveReader.read(read(body, headers, Limits.LIVE_REQUEST_BYTES)));
  }

  private static byte[] read(InputStream body, HttpHeaders headers, int limit) {
    try {
      if (Decimals.parse(String.valueOf(headers.getHeaderString(HttpHeaders.CONTENT_LENGTH)))
              .orElse(0)
          <= limit) {
        byte[] content = body.readNBytes(limit + 1);
        if (content.length <= limit) {
          return content;
        }
      }
    } catch (IOException e) {
      throw new InputException("the request broke off, and nothing was stored; send it again", e);
    }
    throw new WebApplicationException(
        "the body is larger than this route's limit of "
            + (limit >= 1 << 20 ? (limit >> 20) + " MB" : (limit >> 10) + " KB")
            + "; split it",
        Response.Status.REQUEST_ENTITY_TOO_LARGE);
  }
}
