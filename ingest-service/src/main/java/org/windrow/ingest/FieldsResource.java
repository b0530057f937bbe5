package org.windrow.ingest;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.media.SchemaProperty;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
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
import org.windrow.model.json.Json;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.Edit;
import org.windrow.model.result.Inspection;
import org.windrow.model.result.Merge;
import org.windrow.model.result.Receipt;
import org.windrow.model.runtime.ScratchFolder;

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
    responseCode = "409",
    description = "A file lies far from the field, or something rests on the layer to remove",
    content =
        @Content(mediaType = Problem.MEDIA_TYPE, schema = @Schema(implementation = Problem.class)))
@APIResponse(
    responseCode = "412",
    description = "The description is not the one that If-Match or If-None-Match expects",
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
  private final Changes changes;
  private final FilePreviews previews;

  FieldsResource(
      FieldWriter writer,
      Changes changes,
      FilePreviews previews,
      Admission admission,
      Access access) {
    this.access = access;
    this.admission = admission;
    this.writer = writer;
    this.changes = changes;
    this.previews = previews;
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
  public Response describe(@BeanParam ChangeRequest request, InputStream body) throws IOException {
    return traced(
        "describe",
        request,
        () -> {
          FieldDescription sent =
              description(request, new Body(body, request.headers(), Limits.DESCRIPTION_BYTES));
          String revision =
              changes.apply(editor(request), FieldChange.of(sent)).receipt().revision();
          return Response.ok(new Receipt(sent.id(), null, revision, null, null))
              .tag(revision)
              .build();
        });
  }

  @POST
  @Path("/changes")
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  @Operation(
      summary = "Store a description and any of its files, all or nothing",
      description =
          "The part 'description' may be left out. Each file is a part named by its upload route's"
              + " path, such as 'boundary' or 'layers/yield'. Every file is read under the new"
              + " description before anything is stored, and a refusal names its part.")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.MULTIPART_FORM_DATA,
              schema =
                  @Schema(
                      type = SchemaType.OBJECT,
                      properties = {
                        @SchemaProperty(
                            name = FieldChange.DESCRIPTION,
                            implementation = FieldDescription.class),
                        @SchemaProperty(
                            name = "boundary",
                            type = SchemaType.STRING,
                            format = "binary"),
                        @SchemaProperty(
                            name = "layers/yield",
                            type = SchemaType.STRING,
                            format = "binary")
                      },
                      additionalProperties = Schema.True.class)))
  @APIResponseSchema(
      value = ChangeReceipt.class,
      responseCode = "200",
      responseDescription = "Stored")
  public Response change(
      @BeanParam ChangeRequest request,
      @QueryParam("elsewhere") @Parameter(description = UploadRequest.ELSEWHERE) boolean elsewhere,
      InputStream body)
      throws IOException {
    return traced(
        "upload",
        request,
        () -> {
          try (ScratchFolder scratch = ScratchFolder.create()) {
            FieldChange change =
                new ChangeParts(part -> description(request, part), scratch)
                    .read(request.headers(), body, elsewhere);
            Changes.Made made = changes.apply(editor(request), change);
            return Response.ok(made.worded(made.receipt())).tag(made.receipt().revision()).build();
          }
        });
  }

  @POST
  @Path("/merge")
  @Operation(
      summary = "Join an edit with what others have stored since it began",
      description = "Nothing is stored. Send the outcome as a change, with its ETag as If-Match.")
  @RequestBody(
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON,
              schema = @Schema(implementation = Edit.class)))
  @APIResponseSchema(
      value = Merge.class,
      responseCode = "200",
      responseDescription = "The merged description, and any conflicts")
  public JsonNode merge(@BeanParam ChangeRequest request, InputStream body) {
    Editor editor = editor(request);
    return admission.holding(
        new Body(body, request.headers(), Merges.REQUEST_BYTES),
        text -> Merges.answer(editor, Json.read(text, Edit.class), changes.stored(editor.field())));
  }

  @DELETE
  @Operation(summary = "Remove the field with its files, readings and results")
  @APIResponse(responseCode = "204", description = "Removed, or never there")
  public void delete(@BeanParam ChangeRequest request) {
    changes.deleteField(editor(request));
  }

  @DELETE
  @Path("/layers/{layer}")
  @Operation(
      summary = "Remove a layer with its file, live readings and results",
      description =
          "It is refused while a trial, a plan, the zones or the stability rests on the layer.")
  @APIResponse(responseCode = "204", description = "Removed, or never there")
  public Response deleteLayer(@BeanParam ChangeRequest request, @PathParam("layer") String layer) {
    FieldDescription left = changes.deleteLayer(editor(request), FileSlot.Kind.LAYER.of(layer));
    return Response.noContent().tag(left.revision()).build();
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
      @BeanParam UploadRequest file, @PathParam("layer") String layer, InputStream body)
      throws IOException {
    return upload(file, FileSlot.Kind.LAYER.of(layer), body);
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
      @BeanParam FileRequest file,
      @PathParam("layer") String layer,
      @QueryParam("elsewhere") @Parameter(description = UploadRequest.ELSEWHERE) boolean elsewhere,
      InputStream body)
      throws IOException {
    Ids.require("the field", file.field());
    Document read = previews.preview(file, Ids.require("the layer", layer), body);
    if (!elsewhere) {
      changes.requireNear(file.field(), requireNonNullElse(file.fileName(), layer), read);
    }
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
    return previews.inspect(
        file, Ids.require("the layer", layer), requireNonNullElse(settings, "{}"), body);
  }

  @PUT
  @Path("/trials/{trial}/design")
  @Operation(summary = "Upload the design that a trial names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadDesign(
      @BeanParam UploadRequest file, @PathParam("trial") String trial, InputStream body)
      throws IOException {
    return upload(file, FileSlot.Kind.DESIGN.of(trial), body);
  }

  @PUT
  @Path("/trials/{trial}/exclusions")
  @Operation(summary = "Upload the exclusions that a trial names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadExclusions(
      @BeanParam UploadRequest file, @PathParam("trial") String trial, InputStream body)
      throws IOException {
    return upload(file, FileSlot.Kind.EXCLUSIONS.of(trial), body);
  }

  @PUT
  @Path("/boundary")
  @Operation(summary = "Upload the boundary that the description names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadBoundary(@BeanParam UploadRequest file, InputStream body)
      throws IOException {
    return upload(file, FileSlot.BOUNDARY, body);
  }

  @PUT
  @Path("/plans/{plan}/ab-line")
  @Operation(summary = "Upload the AB line that a plan names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadAbLine(
      @BeanParam UploadRequest file, @PathParam("plan") String plan, InputStream body)
      throws IOException {
    return upload(file, FileSlot.Kind.AB_LINE.of(plan), body);
  }

  @PUT
  @Path("/pool/table")
  @Operation(summary = "Upload the table of replicate strips that the pool names")
  @APIResponseSchema(value = Receipt.class, responseCode = "200", responseDescription = "Stored")
  public JsonNode uploadStrips(@BeanParam UploadRequest file, InputStream body) throws IOException {
    return upload(file, FileSlot.POOL_TABLE, body);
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

  private JsonNode upload(UploadRequest file, FileSlot slot, InputStream in) throws IOException {
    ChangeRequest request = file.change();
    return traced(
        "upload",
        request,
        () -> {
          try (ScratchFolder scratch = ScratchFolder.create()) {
            Body body = new Body(in, request.headers(), slot.mostBytes());
            SentFile sent = new SentFile(slot, file.fileName(), body, scratch);
            Changes.Made made =
                changes.apply(editor(request), FieldChange.of(sent, file.elsewhere()));
            return made.worded(requireNonNull(made.receipt().files().get(slot.path())));
          }
        });
  }

  private FieldDescription description(ChangeRequest request, Body body) {
    return admission.holding(body, text -> DescriptionReader.read(text, request.field()));
  }

  private Editor editor(ChangeRequest request) {
    return new Editor(
        Ids.require("the field", request.field()),
        access.readable(request.http()),
        request.ifMatch(),
        request.ifNoneMatch());
  }

  private static <T> T traced(String name, ChangeRequest request, Write<T> write)
      throws IOException {
    return traced(name, request.field(), request.headers(), write);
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
