package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.windrow.fact.Fact;
import org.windrow.model.event.LiveReading;
import org.windrow.model.input.InputException;
import org.windrow.model.input.UserText;
import org.windrow.model.json.Json;

/** Reads live readings, one JSON object on each line. One bad line refuses them all. */
public final class LiveReader {
  private LiveReader() {}

  public static List<LiveReading> read(byte[] body) {

    List<String> lines = UserText.of(body).lines().toList();
    List<LiveReading> readings = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      try {
        if (!lines.get(i).isBlank()) {
          readings.add(LiveReading.parse(Json.read(lines.get(i).getBytes(UTF_8), JsonNode.class)));
        }
      } catch (InputException e) {
        throw e.at(Fact.of("upload.bad-line", "line", i + 1));
      }
    }
    if (readings.isEmpty()) {
      throw InputException.of("upload.no-reading");
    }
    return readings;
  }
}
