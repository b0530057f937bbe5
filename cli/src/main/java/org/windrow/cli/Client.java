package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.json.Json;
import org.windrow.model.result.ChangeReceipt;
import org.windrow.model.result.Edit;
import org.windrow.model.result.FieldList;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.Merge;
import org.windrow.model.result.Receipt;
import org.windrow.model.runtime.Cancellation;
import org.windrow.model.runtime.ScratchFolder;
import org.windrow.quantity.UnitSystem;

/**
 * The HTTP routes of a running Windrow. A refusal becomes an exception with the server's reason.
 */
public final class Client implements Backend {
  private static final Duration SHORTEST_POLL = Duration.ofMillis(30);
  private static final Duration LONGEST_POLL = Duration.ofSeconds(1);

  /** Each answer costs the server a few milliseconds, so a long wait asks less often. */
  private static final int POLLS_IN_THE_TIME_WAITED = 80;

  private final Http http;
  private final String ingest;
  private final String dashboard;

  public Client(String server) {
    this(server, server);
  }

  /** For services that run apart, with no proxy in front of them. */
  public Client(String ingest, String dashboard) {
    this(ingest, dashboard, System.getenv().getOrDefault("WINDROW_TOKEN", ""));
  }

  /** {@code token} is empty where no login is needed. */
  public Client(String ingest, String dashboard, String token) {
    if (!token.strip().matches("[\\w.-]*")) {
      throw new InputException(
          "WINDROW_TOKEN must hold a token as 'windrow token add' printed it, or a provider's");
    }
    http = new Http(token.strip());
    this.ingest = base(ingest);
    this.dashboard = base(dashboard);
  }

  private static String base(String url) {
    if (!url.matches("https?://[\\w.:\\[\\]-]+(/[\\w./~-]*)?")) {
      throw new InputException(
          InputException.quote(url) + " is not a server's URL, such as http://127.0.0.1:8080");
    }
    return url.replaceAll("/+$", "");
  }

  /** A description as it is stored, and the ETag by which a change can insist on it. */
  record Described(FieldDescription field, String etag) {}

  Optional<Described> description(String field) {
    return Optional.of(http.send(resultUrl(field, "description"), Http.plain("GET"), null))
        .filter(answer -> answer.status() != 404)
        .map(
            answer ->
                new Described(Json.read(answer.accepted(), FieldDescription.class), answer.etag()));
  }

  /** Joins an edit with what is stored, and stores nothing. */
  public Merge merge(String field, Edit edit) {
    Http.Request request = Http.withBytes("POST", "application/json", Json.write(edit));
    byte[] answer = http.send(fieldUrl(field + "/merge"), request, null).accepted();
    return Json.convert(Json.read(answer, JsonNode.class), Merge.class);
  }

  /** The condition that a field has this ETag, or without one that it is new. */
  public static Map<String, String> ifStill(@Nullable String etag) {
    return etag == null ? Map.of("If-None-Match", "*") : Map.of("If-Match", etag);
  }

  /** Takes the place of whatever description is stored. */
  @Override
  public ChangeReceipt change(FieldFiles files) throws IOException {
    return change(files, Map.of(), false).orElseThrow();
  }

  /** Stores a description with its files, or else nothing. Empty if the condition does not hold. */
  public Optional<ChangeReceipt> change(
      FieldFiles files, Map<String, String> condition, boolean elsewhere) throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Multipart body = new Multipart();
      body.add(
          "description", "field.json", Files.write(scratch.newFile(), Json.write(files.field())));
      for (Map.Entry<String, Path> upload : files.uploads().entrySet()) {
        Path file = upload.getValue();
        body.add(upload.getKey(), String.valueOf(file.getFileName()), Bundle.pack(file, scratch));
      }
      String url = fieldUrl(files.field().id() + "/changes") + (elsewhere ? "?elsewhere=true" : "");
      return Optional.of(http.send(url, body.with(condition), null))
          .filter(answer -> !answer.isStale())
          .map(answer -> Json.read(answer.accepted(), ChangeReceipt.class));
    }
  }

  /** False if the field no longer has that ETag. */
  public boolean deleteLayer(String field, String layer, String etag) {
    Http.Request request = Http.plain("DELETE").with(ifStill(etag));
    return Optional.of(http.send(fieldUrl(field + "/layers/" + layer), request, null))
        .filter(answer -> !answer.isStale())
        .map(Http.Answer::accepted)
        .isPresent();
  }

  public Receipt describe(FieldDescription field) {
    return write(field.id(), Http.withBytes("PUT", "application/json", Json.write(field)));
  }

  /** Sends a file alone, to a route such as {@code layers/ID} or {@code boundary}. */
  public Receipt upload(String field, String route, Path file) throws IOException {
    return Json.read(sendFile("PUT", field + "/" + route + "?", file, null), Receipt.class);
  }

  /** Has the server turn a file into live readings, and writes them to {@code target}. */
  void recording(String field, String layer, Path file, Path target, boolean elsewhere)
      throws IOException {
    sendFile(
        "POST",
        field + "/layers/" + layer + "/recording?elsewhere=" + elsewhere + "&",
        file,
        target);
  }

  /** {@code path} ends where one more parameter can follow. */
  private byte[] sendFile(String method, String path, Path file, @Nullable Path target)
      throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      return http.send(
              fieldUrl(path)
                  + "fileName="
                  + URLEncoder.encode(String.valueOf(file.getFileName()), UTF_8),
              Http.withFile(method, Bundle.pack(file, scratch)),
              target)
          .accepted();
    }
  }

  public Receipt append(String field, String layer, List<String> readings) {
    return write(
        field + "/layers/" + layer + "/readings",
        Http.withBytes(
            "POST", "application/x-ndjson", String.join("\n", readings).getBytes(UTF_8)));
  }

  public void delete(String field) {
    http.send(fieldUrl(field), Http.plain("DELETE"), null).accepted();
  }

  @Override
  public Optional<FieldStatus> status(String field) {
    return result(field, "status").map(json -> Json.read(json, FieldStatus.class));
  }

  @Override
  public void awaitChange(Duration waited) {
    pause(
        ObjectUtils.min(
            SHORTEST_POLL.plus(waited.dividedBy(POLLS_IN_THE_TIME_WAITED)), LONGEST_POLL));
  }

  /** A result file; empty if it does not exist. */
  public Optional<byte[]> result(String field, String path) {
    return fetch(field, path, null);
  }

  @Override
  public boolean download(String field, String path, @Nullable UnitSystem units, Path target) {
    return fetch(field, units == null ? path : path + "?units=" + units.label(), target)
        .isPresent();
  }

  private Optional<byte[]> fetch(String field, String path, @Nullable Path target) {
    return Optional.of(http.send(resultUrl(field, path), Http.plain("GET"), target))
        .filter(answer -> answer.status() != 404)
        .map(Http.Answer::accepted);
  }

  /** A farm's fields, with their outlines. */
  List<FieldList.Entry> fields(String farm) {
    List<FieldList.Entry> fields = new ArrayList<>();
    while (true) {
      String url = dashboard + "/api/v1/results?outlines=true&limit=200&farm=" + farm;
      byte[] json = http.send(url + "&offset=" + fields.size(), Http.plain("GET"), null).accepted();
      FieldList page = Json.read(json, FieldList.class);
      fields.addAll(page.fields());
      if (page.fields().isEmpty() || fields.size() >= page.total()) {
        return fields;
      }
    }
  }

  String pageUrl(String field) {
    return dashboard + "/#/fields/" + field;
  }

  public String resultUrl(String field, String path) {
    return dashboard + "/api/v1/results/" + field + "/" + path;
  }

  private String fieldUrl(String path) {
    return ingest + "/api/v1/fields/" + path;
  }

  public boolean isReady() {
    try {
      Http.Request brief = connection -> connection.setReadTimeout(5000);
      return Stream.of(ingest, dashboard)
          .allMatch(server -> http.once(server + "/q/health/ready", brief, null).status() == 200);
    } catch (InputException notListening) {
      return false;
    }
  }

  private Receipt write(String path, Http.Request request) {
    return Json.read(http.send(fieldUrl(path), request, null).accepted(), Receipt.class);
  }

  static void pause(Duration time) {
    LockSupport.parkNanos(time.toNanos());
    Cancellation.check();
  }
}
