package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import org.windrow.model.json.Json;

/** The colours that the report shares with the page. All are safe for colour-blind readers. */
public record Legend(
    List<String> sequential,
    List<String> uncertainty,
    List<String> diverging,
    List<String> categories,
    String muted) {
  static final Legend SHARED = Json.read(resource("/META-INF/resources/legend.json"), Legend.class);

  String category(int index) {
    return categories.get(index % categories.size());
  }

  static byte[] resource(String path) {
    try (InputStream in = requireNonNull(Legend.class.getResourceAsStream(path))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
