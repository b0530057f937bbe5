package org.windrow.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.windrow.model.input.Problem;
import org.windrow.model.json.Json;
import org.windrow.model.result.FieldStatus;

/** The routes of one field, as a script would call them. */
record FieldRoutes(String ingest, String dashboard, String field, List<String> headers) {
  static final String FORM = "multipart/form-data; boundary=cut";

  FieldRoutes(String server, String field) {
    this(server, server, field, List.of());
  }

  FieldRoutes with(String header, String value) {
    return new FieldRoutes(
        ingest,
        dashboard,
        field,
        Stream.concat(headers.stream(), Stream.of(header, value)).toList());
  }

  HttpResponse<String> send(String method, String path, String body) {
    return Http.send(
        method, ingest + "/api/v1/fields/" + field + path, body, headers.toArray(String[]::new));
  }

  HttpResponse<String> get(String path) {
    return Http.send(
        "GET",
        dashboard + "/api/v1/results/" + field + "/" + path,
        "",
        headers.toArray(String[]::new));
  }

  /** Takes each part's name before its content. */
  HttpResponse<String> change(String... parts) {
    return with("Content-Type", FORM).send("POST", "/changes", form(parts));
  }

  static String form(String... parts) {
    StringBuilder form = new StringBuilder();
    for (int i = 0; i < parts.length; i += 2) {
      String file = parts[i].equals("description") ? "" : "; filename=\"año.dat\"";
      form.append(
              "--cut\r\nContent-Disposition: form-data; name=\"%s\"%s".formatted(parts[i], file))
          .append("\r\n\r\n")
          .append(parts[i + 1])
          .append("\r\n");
    }
    return form + "--cut--\r\n";
  }

  String etag() {
    return etag(ok(get("description")));
  }

  static String etag(HttpResponse<String> answer) {
    return answer.headers().firstValue("ETag").orElseThrow();
  }

  List<String> layers() {
    return json(ok(get("description")))
        .path("layers")
        .valueStream()
        .map(layer -> layer.path("id").asText())
        .toList();
  }

  /** Once it is that of the description in force, and passes a test. */
  FieldStatus status(Predicate<FieldStatus> wanted) {
    String revision = etag();
    return Json.convert(
        json(
            await()
                .atMost(Duration.ofMinutes(2))
                .pollDelay(Duration.ZERO)
                .until(
                    () -> get("status"),
                    answer ->
                        answer.statusCode() == 200
                            && revision.contains(json(answer).path("description").asText())
                            && wanted.test(Json.convert(json(answer), FieldStatus.class)))),
        FieldStatus.class);
  }

  FieldStatus done(String result) {
    return status(
        status ->
            status.results().containsKey(result)
                && status.results().get(result).state() == FieldStatus.State.DONE);
  }

  static HttpResponse<String> ok(HttpResponse<String> answer) {
    assertThat(answer.statusCode()).as(answer.body()).isBetween(200, 204);
    return answer;
  }

  static Problem refused(int status, HttpResponse<String> answer) {
    assertThat(answer.statusCode()).as(answer.body()).isEqualTo(status);
    return Json.read(answer.body().getBytes(StandardCharsets.UTF_8), Problem.class);
  }

  static JsonNode json(HttpResponse<String> answer) {
    return Json.read(answer.body().getBytes(StandardCharsets.UTF_8), JsonNode.class);
  }
}
