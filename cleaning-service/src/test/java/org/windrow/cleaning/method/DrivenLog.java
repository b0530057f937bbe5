package org.windrow.cleaning.method;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.windrow.model.data.ColumnRole;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.event.LiveReading;
import org.windrow.model.result.CleaningSummary;

/** A log of passes to and fro through an even crop, whose fixes a test then spoils. */
final class DrivenLog {
  static final double YIELD = 10;
  static final double PASS_METRES = 300;

  /** {@code cut} is the width that truly held crop, and {@code width} the one that is logged. */
  static final class Fix {
    String machine = "A";
    int pass;
    double time;
    double east;
    double north;
    double cut;
    double width;
  }

  final List<Fix> fixes = new ArrayList<>();
  final Random random;
  int sections = 1;

  DrivenLog(long seed, int passes, double width, double interval) {
    random = new Random(seed);
    double time = 1_760_454_000;
    for (int pass = 0; pass < passes; pass++) {
      for (double along = 0; along < PASS_METRES; along += 1.5 * interval) {
        Fix fix = new Fix();
        fix.pass = pass;
        time += interval;
        fix.time = time;
        fix.east = pass * width + 0.02 * random.nextGaussian();
        fix.north = pass % 2 == 0 ? along : PASS_METRES - along;
        fix.cut = width;
        fix.width = width;
        fixes.add(fix);
      }
      time += 20;
    }
  }

  /** Each value is as a monitor works it out: the grain over the logged width. */
  Document clean(String settings) {
    Random noise = new Random(1);
    List<LiveReading> readings = new ArrayList<>();
    for (Fix fix : fixes) {
      for (int section = 0; section < sections; section++) {
        double east = fix.east + fix.cut * ((section + 0.5) / sections - 0.5);
        readings.add(
            new LiveReading(
                fix.machine,
                Instant.ofEpochMilli(Math.round(1000 * fix.time)),
                sections == 1 ? "" : "s" + section,
                -93 + east / 82_851,
                42 + fix.north / 111_073,
                Map.of(
                    ColumnRole.VALUE,
                    YIELD * noise.nextDouble(0.95, 1.05) * fix.cut / fix.width,
                    ColumnRole.SWATH_WIDTH,
                    fix.width / sections),
                Map.of("rate", "1")));
      }
    }
    return LayerCleaner.clean(Layers.task(settings), Map.of(), readings, null);
  }

  CleaningSummary summary(String settings) {
    return clean(settings).summary(CleaningSummary.class);
  }

  /** Why the reading at each place was removed. */
  Map<List<Double>, String> removals() {
    Table points = clean("").table(Names.POINTS);
    Map<List<Double>, String> reasons = new HashMap<>();
    for (int i = 0; i < points.rows(); i++) {
      if (!points.textColumn("removedBy")[i].isEmpty()) {
        reasons.put(
            List.of(points.column("lon")[i], points.column("lat")[i]),
            points.textColumn("removedBy")[i]);
      }
    }
    return reasons;
  }
}
