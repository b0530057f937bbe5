package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.json.Json;
import org.windrow.wording.Interim;

/**
 * The colours and wording that the report shares with the page. All are safe for colour-blind
 * readers.
 */
public record Legend(
    List<String> sequential,
    List<String> uncertainty,
    List<String> diverging,
    List<String> categories,
    String muted,
    Map<String, Reason> reasons) {
  public static final Legend SHARED =
      Json.read(resource("/META-INF/resources/legend.json"), Legend.class);

  /** Each filter describes itself, so the file has only the other reasons. */
  public Legend {
    Map<String, Reason> all = new LinkedHashMap<>(reasons);
    for (CleaningFilter filter : CleaningFilter.values()) {
      all.put(filter.label(), new Reason(Interim.text(filter.title()), Interim.text(filter.why())));
    }
    reasons = all;
  }

  /** Why a reading was removed. */
  public record Reason(String label, String why) {}

  String category(int index) {
    return categories.get(index % categories.size());
  }

  Reason reason(String name) {
    return reasons.getOrDefault(name, new Reason(name, ""));
  }

  static byte[] resource(String path) {
    try (InputStream in = requireNonNull(Legend.class.getResourceAsStream(path))) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
