package org.windrow.ingest.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import org.windrow.fact.Fact;
import org.windrow.model.event.LiveBatch;
import org.windrow.model.event.LiveReading;
import org.windrow.model.input.InputException;
import org.windrow.model.input.UserText;
import org.windrow.model.json.Json;

/** Reads live readings, one JSON object on each line. */
public final class LiveReader {
  /** Each costs an exception, and holds up other machines' messages. */
  private static final int MOST_BAD_LINES = 10_000;

  private LiveReader() {}

  /** For a sender who can be answered: one bad line refuses them all. */
  public static List<LiveReading> read(byte[] body) {
    return read(body, 0, new ArrayList<>());
  }

  /** For one who cannot: the good lines are kept, and the others added to {@code badLines}. */
  public static List<LiveReading> read(byte[] body, List<LiveBatch.BadLine> badLines) {
    return read(body, MOST_BAD_LINES, badLines);
  }

  private static List<LiveReading> read(
      byte[] body, int mostBad, List<LiveBatch.BadLine> badLines) {
    List<String> lines = UserText.of(body).lines().toList();
    List<LiveReading> readings = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      try {
        if (!lines.get(i).isBlank()) {
          readings.add(LiveReading.parse(Json.read(lines.get(i).getBytes(UTF_8), JsonNode.class)));
        }
      } catch (InputException e) {
        InputException placed = e.at(Fact.of("upload.bad-line", "line", i + 1));
        if (badLines.size() == mostBad) {
          throw placed;
        }
        badLines.add(new LiveBatch.BadLine(lines.get(i), placed.fact()));
      }
    }
    if (readings.isEmpty()) {
      throw badLines.isEmpty()
          ? InputException.of("upload.no-reading")
          : new InputException(badLines.get(0).cause());
    }
    return readings;
  }
}
