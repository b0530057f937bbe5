package org.windrow.ingest.reading;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.windrow.model.Decimals;
import org.windrow.model.Json;
import org.windrow.model.data.Document;
import org.windrow.model.data.Quantity;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.plan.Names;
import org.windrow.model.result.ReadingsSummary;
import org.windrow.spatial.Stats;

/** A file's readings as the machine would have sent them. */
public final class Recording {
  private Recording() {}

  /** Writes NDJSON in order of time. Rows with no time follow the one before by a second. */
  public static void write(Document read, OutputStream out) throws IOException {
    Table table = read.table(Names.READINGS);
    Table attributes = read.table(Names.ATTRIBUTES);
    String crop = read.summary(ReadingsSummary.class).crop();
    double[] times = table.numbersOrNaN(Quantity.TIME.key()).clone();
    for (int i = 0; i < times.length; i++) {
      times[i] = Double.isNaN(times[i]) ? (i == 0 ? 0 : times[i - 1] + 1) : times[i];
    }
    String[] machines = table.textsOrEmpty(Quantity.MACHINE.key());
    String[] sections = table.textsOrEmpty(Quantity.SECTION.key());
    List<Quantity> quantities =
        Quantity.LOGGED.stream().filter(quantity -> table.hasNumbers(quantity.key())).toList();
    for (int i : Stats.order(times)) {
      Map<Quantity, Double> measured = new EnumMap<>(Quantity.class);
      quantities.stream()
          .filter(quantity -> Double.isFinite(table.numbersOrNaN(quantity.key())[i]))
          .forEach(quantity -> measured.put(quantity, table.numbersOrNaN(quantity.key())[i]));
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
