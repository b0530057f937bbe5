package org.windrow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** A multipart/form-data body, which streams its files from the disk each time that it is sent. */
final class Multipart implements Http.Request {
  private static final byte[] LINE_END = "\r\n".getBytes(UTF_8);

  private record Part(byte[] head, Path content) {}

  private final String boundary = UUID.randomUUID().toString();
  private final List<Part> parts = new ArrayList<>();

  /** The name under which the server will know a file. */
  static String sendable(String fileName) {
    return fileName.replaceAll("[\"\\\\\\p{Cc}]", "_");
  }

  void add(String name, String fileName, Path content) {
    String head =
        "--%s\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"%s\"\r\n"
                .formatted(boundary, name, sendable(fileName))
            + "Content-Type: application/octet-stream\r\n\r\n";
    parts.add(new Part(head.getBytes(UTF_8), content));
  }

  @Override
  public void send(HttpURLConnection connection) throws IOException {
    byte[] end = ("--" + boundary + "--\r\n").getBytes(UTF_8);
    long length = end.length;
    for (Part part : parts) {
      length += part.head.length + Files.size(part.content) + LINE_END.length;
    }
    connection.setFixedLengthStreamingMode(length);
    try (OutputStream out =
        Http.open(connection, "POST", "multipart/form-data; boundary=" + boundary)) {
      for (Part part : parts) {
        out.write(part.head);
        try (InputStream in = Files.newInputStream(part.content)) {
          Http.copy(in, out);
        }
        out.write(LINE_END);
      }
      out.write(end);
    }
  }
}
