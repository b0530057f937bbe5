package org.windrow.system;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** Plain requests, for what the CLI's client would hide. */
final class Http {
  static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Http() {}

  static HttpRequest request(String method, String url, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url))
            .timeout(Duration.ofMinutes(1))
            .method(method, HttpRequest.BodyPublishers.ofString(body));
    return (headers.length == 0 ? request : request.headers(headers)).build();
  }

  static HttpResponse<String> send(String method, String url, String body, String... headers) {
    return CLIENT
        .sendAsync(request(method, url, body, headers), HttpResponse.BodyHandlers.ofString())
        .join();
  }

  /** Without reading the answer, which may be a stream. */
  static int status(String method, String url, String body, String... headers) throws IOException {
    HttpResponse<InputStream> response =
        CLIENT
            .sendAsync(
                request(method, url, body, headers), HttpResponse.BodyHandlers.ofInputStream())
            .join();
    response.body().close();
    return response.statusCode();
  }
}
