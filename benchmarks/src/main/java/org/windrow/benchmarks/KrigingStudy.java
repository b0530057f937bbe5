package org.windrow.benchmarks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.windrow.geostat.method.LayerMapper;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.Anisotropy;
import org.windrow.model.field.Trend;
import org.windrow.model.job.Task;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.SimulatedLayer;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

/** How often the default map's 95% intervals hold a new reading at a cell's centre. */
final class KrigingStudy {
  private static final double SIDE_METRES = 400;

  private record Case(String name, IntFunction<Points> layout, IntFunction<SimulatedLayer> layer) {}

  private KrigingStudy() {}

  static void run(int fields) {
    IntFunction<Points> passes = seed -> Layouts.passes(SIDE_METRES, 9, 2, seed);
    List<Case> cases =
        new ArrayList<>(
            List.of(
                new Case("passes, range 15 m", passes, seed -> new SimulatedLayer(15, 0.5, seed)),
                new Case("passes, range 100 m", passes, seed -> new SimulatedLayer(100, 0.5, seed)),
                new Case("passes, no noise", passes, seed -> new SimulatedLayer(40, 0, seed)),
                new Case("passes, mostly noise", passes, seed -> new SimulatedLayer(40, 3, seed)),
                new Case(
                    "passes, anisotropy 3 to 1",
                    passes,
                    seed ->
                        new SimulatedLayer(
                            90, 0.3, new Anisotropy(37.0 * seed % 180, 3.0), 0, seed)),
                new Case(
                    "passes, trend",
                    passes,
                    seed -> new SimulatedLayer(30, 0.5, Anisotropy.NONE, 0.01, seed))));
    for (int count : new int[] {500, 100, 40, 15}) {
      cases.add(
          new Case(
              count + " samples, range 80 m",
              seed -> Layouts.scattered(count, SIDE_METRES, seed),
              seed -> new SimulatedLayer(80, 0.4, seed)));
    }
    Task.MapLayer task =
        Documents.task("layers: [{id: a, kind: soil}]", Names.surface("a"), Task.MapLayer.class);
    System.out.printf(
        "%d fields each%-16s coverage   RMSE  anisotropic  trend  flat%n", fields, "");
    for (Case study : cases) {
      double[] sums = new double[5];
      // One field of few samples says little, and costs little.
      int runs = study.layout().apply(0).size() < 50 ? 10 * fields : fields;
      for (int seed = 0; seed < runs; seed++) {
        double[] scores = score(task, study.layout().apply(seed), study.layer().apply(seed + 2000));
        Arrays.setAll(sums, k -> sums[k] + scores[k] / runs);
      }
      System.out.printf(
          "%-30s %6.1f%% %7.3f %11.0f%% %5.0f%% %4.0f%%%n",
          study.name(), 100 * sums[0], sums[1], 100 * sums[2], 100 * sums[3], 100 * sums[4]);
    }
  }

  private static double[] score(Task.MapLayer task, Points points, SimulatedLayer layer) {
    Document map =
        LayerMapper.map(task, Documents.cleaned(points, layer.read(points)), Optional.empty());
    Table cells = map.table(Names.SURFACE);
    double[] truth = layer.read(Points.of(cells));
    double[] errors = Stats.tabulate(truth.length, i -> cells.column("value")[i] - truth[i]);
    SurfaceSummary summary = map.summary(SurfaceSummary.class);
    SurfaceSummary.Kriging used = requireNonNull(summary.kriging());
    return new double[] {
      Stats.mean(
          Stats.tabulate(
              truth.length,
              i -> Math.abs(errors[i]) <= 1.96 * Math.sqrt(cells.column("variance")[i]) ? 1 : 0)),
      Math.sqrt(Stats.dot(errors, errors) / errors.length),
      used.anisotropy().ratio() > 1 ? 1 : 0,
      used.trend() == Trend.NONE ? 0 : 1,
      Stats.isConstant(cells.column("value")) ? 1 : 0
    };
  }
}
