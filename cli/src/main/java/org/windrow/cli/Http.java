package org.windrow.cli;

import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Problem;
import org.windrow.model.json.Json;
import org.windrow.model.runtime.Cancellation;

/**
 * Requests with a token. They go by the JDK's older client, since the newer takes half a second to
 * start.
 */
record Http(String token) {
  private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration TIMEOUT = Duration.ofMinutes(10);
  private static final int ATTEMPTS_WHILE_UNAVAILABLE = 30;
  private static final int PIECE_BYTES = 1 << 16;

  /** Sets up a request, and sends its body if it has one. */
  interface Request {
    void send(HttpURLConnection connection) throws IOException;

    default Request with(Map<String, String> headers) {
      return connection -> {
        headers.forEach(connection::setRequestProperty);
        send(connection);
      };
    }
  }

  /** {@code body} is empty where it has gone to a file. */
  record Answer(String url, int status, String type, String retryAfter, String etag, byte[] body) {
    /** Whether it was refused because the field is not as the request expected. */
    boolean isStale() {
      return status == HttpURLConnection.HTTP_PRECON_FAILED;
    }

    /** The body, or else an exception with the server's reason. */
    byte[] accepted() {
      if (status / 100 == 2) {
        return body;
      }
      if (type.startsWith(Problem.MEDIA_TYPE) && body.length > 0) {
        Problem problem = Json.read(body, Problem.class);
        throw Failure.of(problem.fact(), problem.detail(), problem.questions()).exception();
      }
      throw new InputException(
          status == HttpURLConnection.HTTP_UNAUTHORIZED
              ? "the server wants a token that it knows; set WINDROW_TOKEN"
              : url + " answered " + status + "; check that it is a Windrow server");
    }
  }

  static Request plain(String method) {
    return connection -> connection.setRequestMethod(method);
  }

  static Request withBytes(String method, String type, byte[] body) {
    return connection -> {
      try (OutputStream out = open(connection, method, type)) {
        out.write(body);
      }
    };
  }

  static Request withFile(String method, Path file) {
    return connection -> {
      connection.setFixedLengthStreamingMode(Files.size(file));
      try (InputStream in = Files.newInputStream(file);
          OutputStream out = open(connection, method, "application/octet-stream")) {
        copy(in, out);
      }
    };
  }

  static OutputStream open(HttpURLConnection connection, String method, String type)
      throws IOException {
    connection.setRequestMethod(method);
    connection.setRequestProperty("Content-Type", type);
    connection.setDoOutput(true);
    return connection.getOutputStream();
  }

  /**
   * Tries again while the server is briefly unavailable. Every route can be repeated without harm.
   */
  Answer send(String url, Request request, @Nullable Path target) {
    for (int attempt = 1; ; attempt++) {
      Answer answer = once(url, request, target);
      boolean briefly =
          answer.status() == 503 || (answer.status() == 429 && answer.retryAfter().equals("1"));
      if (!briefly || attempt == ATTEMPTS_WHILE_UNAVAILABLE) {
        return answer;
      }
      Client.pause(Duration.ofSeconds(1));
    }
  }

  /** A successful answer goes to the {@code target}, if there is one. */
  Answer once(String url, Request request, @Nullable Path target) {
    Cancellation.check();
    URI address = URI.create(url);
    try {
      HttpURLConnection connection = (HttpURLConnection) address.toURL().openConnection();
      connection.setConnectTimeout((int) CONNECT_TIMEOUT.toMillis());
      connection.setReadTimeout((int) TIMEOUT.toMillis());
      connection.setInstanceFollowRedirects(false);
      connection.setRequestProperty("Accept", "*/*");
      if (!token.isEmpty()) {
        connection.setRequestProperty("Authorization", "Bearer " + token);
      }
      request.send(connection);
      int status = connection.getResponseCode();
      return new Answer(
          url,
          status,
          requireNonNullElse(connection.getContentType(), ""),
          requireNonNullElse(connection.getHeaderField("Retry-After"), ""),
          requireNonNullElse(connection.getHeaderField("ETag"), ""),
          body(connection, status == 200 ? target : null));
    } catch (IOException e) {
      throw new InputException(
          "no answer from "
              + address.getAuthority()
              + "; start Windrow there with './windrow up', or check --server",
          e);
    }
  }

  private static byte[] body(HttpURLConnection connection, @Nullable Path target)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (InputStream in =
            connection.getResponseCode() < 400
                ? connection.getInputStream()
                : connection.getErrorStream();
        OutputStream out = target == null ? bytes : Files.newOutputStream(target)) {
      long length = in == null ? 0 : copy(in, out);
      if (in != null && length < connection.getContentLengthLong()) {
        throw new EOFException("the answer broke off");
      }
    }
    return bytes.toByteArray();
  }

  static long copy(InputStream in, OutputStream out) throws IOException {
    byte[] piece = new byte[Math.max(1024, Math.min(PIECE_BYTES, in.available()))];
    long total = 0;
    for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
      Cancellation.check();
      out.write(piece, 0, count);
      total += count;
      if (count == piece.length && count < PIECE_BYTES) {
        piece = new byte[PIECE_BYTES];
      }
    }
    return total;
  }
}
