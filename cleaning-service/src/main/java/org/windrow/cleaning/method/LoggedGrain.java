package org.windrow.cleaning.method;

import java.util.stream.IntStream;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.spatial.Stats;

/** What is known of the grain from each reading's ground, for a trial's drying and premiums. */
final class LoggedGrain {
  private LoggedGrain() {}

  /** Takes, for each reading, the one that logged its grain. Adds nothing if nothing is known. */
  static Document addTo(Document cleaned, Table readings, int[] grainOf) {
    Table grain = new Table(readings.rows());
    String moisture = ColumnRole.MOISTURE.key();
    if (readings.hasNumbers(moisture)) {
      grain.with(moisture, Stats.select(readings.column(moisture), grainOf));
    }
    if (IntStream.range(0, grainOf.length).anyMatch(i -> grainOf[i] != i)) {
      grain.with(Names.GRAIN_LAG, Stats.tabulate(grainOf.length, i -> grainOf[i] - i));
    }
    return grain.names().isEmpty() ? cleaned : cleaned.with(Names.GRAIN, grain);
  }
}
