package org.windrow.ingest.reading;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.json.Json;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

/** A file's readings as the machine would have sent them. */
public final class ReplayedReadings {
  private ReplayedReadings() {}

  /** Writes NDJSON in order of time. Rows with no time follow the one before by a second. */
  public static void write(Document read, OutputStream out) throws IOException {
    Table table = read.table(Names.READINGS);
    Table attributes = read.table(Names.ATTRIBUTES);
    String crop = read.summary(ReadingsSummary.class).crop();
    double[] times = table.numbersOrNaN(ColumnRole.TIME.key()).clone();
    for (int i = 0; i < times.length; i++) {
      times[i] = Double.isNaN(times[i]) ? (i == 0 ? 0 : times[i - 1] + 1) : times[i];
    }
    String[] machines = table.textsOrEmpty(ColumnRole.MACHINE.key());
    String[] sections = table.textsOrEmpty(ColumnRole.SECTION.key());
    List<ColumnRole> quantities =
        ColumnRole.LOGGED.stream().filter(role -> table.hasNumbers(role.key())).toList();
    for (int i : Stats.order(times)) {
      Map<ColumnRole, Double> measured = new EnumMap<>(ColumnRole.class);
      quantities.stream()
          .filter(role -> Double.isFinite(table.numbersOrNaN(role.key())[i]))
          .forEach(role -> measured.put(role, table.numbersOrNaN(role.key())[i]));
      Map<String, String> labels =
          new TreeMap<>(crop == null ? Map.of() : Map.of(LiveReading.CROP, crop));
      attributes.names().forEach(name -> labels.put(name, attributes.textsOrEmpty(name)[i]));
      out.write(
          Json.write(
              new LiveReading(
                      machines[i].isEmpty() ? LiveReading.ONLY_MACHINE : machines[i],
                      Instant.ofEpochMilli(Math.round(1000 * times[i])),
                      sections[i],
                      Decimals.ifFinite(table.numbersOrNaN("lon")[i]),
                      Decimals.ifFinite(table.numbersOrNaN("lat")[i]),
                      measured,
                      labels)
                  .toJson()));
      out.write('\n');
    }
  }
}
