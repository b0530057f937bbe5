package org.windrow.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.zoning.method.ZoneComparison;
import org.windrow.zoning.method.ZoningProtocol;

/**
 * How often zones are said to differ in a layer that is unrelated to them, and in one that is
 * related.
 */
final class ValidationStudy {
  private static final double SIDE_METRES = 600;
  private static final String FIELD =
      "{\"layers\": [{\"id\": \"soil\"}, {\"id\": \"other\"}], \"zoning\": {\"layers\": \"soil\"}}";

  private ValidationStudy() {}

  static void run(int fields) {
    Points cells = Layouts.grid(60, 60, 10);
    Map<String, Integer> differing = new LinkedHashMap<>();
    for (int seed = 0; seed < fields; seed++) {
      SimulatedLayer soil = new SimulatedLayer(80, 0, seed);
      Document zones =
          ZoningProtocol.draw(
              Documents.task(FIELD, Names.ZONES, Task.DrawZones.class),
              Map.of("soil", Documents.surface(cells, soil.read(cells))));
      for (Points points :
          List.of(
              Layouts.scattered(15, SIDE_METRES, seed),
              Layouts.scattered(60, SIDE_METRES, seed),
              Layouts.passes(SIDE_METRES, 9, 3, seed))) {
        double[] own = new SimulatedLayer(seed % 2 == 0 ? 20 : 100, 0.5, -1L - seed).read(points);
        double[] fromSoil = soil.read(points);
        for (double weight : new double[] {0, 0.6}) {
          differing.merge(
              points.size() + " points, " + (weight == 0 ? "unrelated" : "related"),
              differs(zones, points, Stats.tabulate(own.length, i -> own[i] + weight * fromSoil[i]))
                  ? 1
                  : 0,
              Integer::sum);
        }
      }
    }
    differing.forEach(
        (name, count) ->
            System.out.printf(
                "%-28s zones differ in %.1f%% of %d fields%n",
                name, 100.0 * count / fields, fields));
  }

  private static boolean differs(Document zones, Points points, double[] values) {
    return ZoneComparison.compare(
            Documents.task(FIELD, Names.VALIDATION, Task.ValidateZones.class),
            zones,
            Map.of("other", Documents.cleaned(points, values)))
        .summary()
        .at("/other/differ")
        .asBoolean();
  }
}
