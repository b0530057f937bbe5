package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.locks.LockSupport;
import org.windrow.model.Cancellation;
import org.windrow.model.InputException;
import org.windrow.model.Json;
import org.windrow.model.Problem;
import org.windrow.model.ScratchFolder;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.result.FieldStatus;
import org.windrow.model.result.Receipt;

/**
 * The HTTP routes of a running Windrow. A refusal becomes an exception with the server's reason.
 */
public final class Client {
  private static final Duration TIMEOUT = Duration.ofMinutes(10);
  private static final int ATTEMPTS_WHILE_UNAVAILABLE = 30;

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10))
          .build();
  private final String ingest;
  private final String dashboard;
  private final String token;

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
    this.token = token.strip();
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

  public Receipt describe(FieldDescription field) {
    return write("PUT", field.id(), "application/json", Json.write(field));
  }

  /** Streams a file to {@code layers/ID}, {@code boundary} or {@code trials/ID/design}. */
  public Receipt upload(String field, String route, Path file) throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      return Json.read(
          accepted(send(withFile("PUT", field + "/" + route, file, scratch))), Receipt.class);
    }
  }

  /** Has the server turn a file into live readings, and writes them to {@code target}. */
  void recording(String field, String layer, Path file, Path target) throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      accepted(
          exchange(
              withFile("POST", field + "/layers/" + layer + "/recording", file, scratch).build(),
              toFile(target)));
    }
  }

  /** Puts a successful answer in a file, and keeps any other for its reason. */
  private static HttpResponse.BodyHandler<byte[]> toFile(Path target) {
    return answer ->
        answer.statusCode() == 200
            ? HttpResponse.BodySubscribers.mapping(
                HttpResponse.BodySubscribers.ofFile(
                    target,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.TRUNCATE_EXISTING),
                written -> new byte[0])
            : HttpResponse.BodySubscribers.ofByteArray();
  }

  private HttpRequest.Builder withFile(String method, String path, Path file, ScratchFolder scratch)
      throws IOException {
    return request(
            ingest
                + "/api/v1/fields/"
                + path
                + "?fileName="
                + URLEncoder.encode(String.valueOf(file.getFileName()), UTF_8))
        .header("Content-Type", "application/octet-stream")
        .method(method, HttpRequest.BodyPublishers.ofFile(Bundle.pack(file, scratch)));
  }

  public Receipt append(String field, String layer, List<String> readings) {
    return write(
        "POST",
        field + "/layers/" + layer + "/readings",
        "application/x-ndjson",
        String.join("\n", readings).getBytes(UTF_8));
  }

  public void delete(String field) {
    accepted(send(request(ingest + "/api/v1/fields/" + field).DELETE()));
  }

  public Optional<FieldStatus> status(String field) {
    return result(field, "status").map(json -> Json.read(json, FieldStatus.class));
  }

  /** A result file; empty if it does not exist. */
  public Optional<byte[]> result(String field, String path) {
    HttpResponse<byte[]> response = send(request(resultUrl(field, path)));
    return response.statusCode() == 404 ? Optional.empty() : Optional.of(accepted(response));
  }

  /** Streams a result file to disk. Returns false if there is no such result. */
  boolean download(String field, String path, Path target) {
    HttpResponse<byte[]> response = send(request(resultUrl(field, path)), toFile(target));
    if (response.statusCode() == 404) {
      return false;
    }
    accepted(response);
    return true;
  }

  public String pageUrl(String field) {
    return dashboard + "/#/fields/" + field;
  }

  public String resultUrl(String field, String path) {
    return dashboard + "/api/v1/results/" + field + "/" + path;
  }

  public boolean isReady() {
    try {
      for (String server : List.of(ingest, dashboard)) {
        if (exchange(request(server + "/q/health/ready").timeout(Duration.ofSeconds(5)).build())
                .statusCode()
            != 200) {
          return false;
        }
      }
      return true;
    } catch (InputException notListening) {
      return false;
    }
  }

  private Receipt write(String method, String path, String type, byte[] body) {
    return Json.read(
        accepted(
            send(
                request(ingest + "/api/v1/fields/" + path)
                    .header("Content-Type", type)
                    .method(method, HttpRequest.BodyPublishers.ofByteArray(body)))),
        Receipt.class);
  }

  private HttpRequest.Builder request(String url) {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url)).timeout(TIMEOUT);
    return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
  }

  private HttpResponse<byte[]> send(HttpRequest.Builder request) {
    return send(request, HttpResponse.BodyHandlers.ofByteArray());
  }

  /** Every route can be repeated without harm. */
  private HttpResponse<byte[]> send(
      HttpRequest.Builder request, HttpResponse.BodyHandler<byte[]> body) {
    for (int attempt = 1; ; attempt++) {
      HttpResponse<byte[]> response = exchange(request.build(), body);
      boolean briefly =
          response.statusCode() == 503
              || (response.statusCode() == 429
                  && response.headers().firstValue("Retry-After").orElse("").equals("1"));
      if (!briefly || attempt == ATTEMPTS_WHILE_UNAVAILABLE) {
        return response;
      }
      pause(Duration.ofSeconds(1));
    }
  }

  private HttpResponse<byte[]> exchange(HttpRequest request) {
    return exchange(request, HttpResponse.BodyHandlers.ofByteArray());
  }

  private HttpResponse<byte[]> exchange(
      HttpRequest request, HttpResponse.BodyHandler<byte[]> body) {
    try {
      return http.send(request, body);
    } catch (IOException e) {
      throw new InputException(
          "no answer from "
              + request.uri().getAuthority()
              + "; start Windrow there with './windrow up', or check --server",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  private static byte[] accepted(HttpResponse<byte[]> response) {
    if (response.statusCode() / 100 == 2) {
      return response.body();
    }
    boolean explained =
        response.headers().firstValue("Content-Type").orElse("").startsWith(Problem.MEDIA_TYPE);
    throw new InputException(
        explained
            ? Json.read(response.body(), Problem.class).detail()
            : response.uri()
                + " answered "
                + response.statusCode()
                + "; check that it is a Windrow server");
  }

  static void pause(Duration time) {
    LockSupport.parkNanos(time.toNanos());
    Cancellation.check();
  }
}
