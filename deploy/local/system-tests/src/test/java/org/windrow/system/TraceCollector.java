package org.windrow.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.UnknownFieldSet;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Takes spans by OTLP over HTTP. */
final class TraceCollector implements AutoCloseable {
  record Span(String trace, String id, String parent, String name) {}

  final List<Span> spans = new CopyOnWriteArrayList<>();
  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  TraceCollector() throws IOException {
    server.createContext(
        "/v1/traces",
        exchange -> {
          // By field number: resource spans, their scope spans, and their spans.
          for (UnknownFieldSet resource :
              children(UnknownFieldSet.parseFrom(exchange.getRequestBody()), 1)) {
            for (UnknownFieldSet scope : children(resource, 2)) {
              for (UnknownFieldSet span : children(scope, 2)) {
                spans.add(
                    new Span(
                        hex(span, 1),
                        hex(span, 2),
                        hex(span, 4),
                        new String(HexFormat.of().parseHex(hex(span, 5)), UTF_8)));
              }
            }
          }
          exchange.sendResponseHeaders(200, -1);
          exchange.close();
        });
    server.start();
  }

  private static List<UnknownFieldSet> children(UnknownFieldSet message, int field)
      throws IOException {
    List<UnknownFieldSet> children = new ArrayList<>();
    for (var bytes : message.getField(field).getLengthDelimitedList()) {
      children.add(UnknownFieldSet.parseFrom(bytes));
    }
    return children;
  }

  private static String hex(UnknownFieldSet message, int field) {
    return message.getField(field).getLengthDelimitedList().stream()
        .map(bytes -> HexFormat.of().formatHex(bytes.toByteArray()))
        .collect(Collectors.joining());
  }

  /** The names from the root of a span's trace down to it. */
  List<String> path(Span span) {
    return Stream.concat(
            spans.stream()
                .filter(
                    other -> other.id().equals(span.parent()) && other.trace().equals(span.trace()))
                .flatMap(parent -> path(parent).stream()),
            Stream.of(span.name()))
        .toList();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
