package org.windrow.benchmarks;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.model.json.Json;
import org.windrow.model.result.ZoneValidation;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.RandomField;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;
import org.windrow.zoning.method.ZoneComparison;
import org.windrow.zoning.method.ZoningProtocol;

/**
 * Córdoba's table 3.7: three ways of drawing two classes on simulated soil, judged by yield. The
 * thesis gives no parameters, so ranges follow its table 1.5, and the weights of the common
 * component its mean correlations in table 3.2.
 */
final class ZoningStudy {
  private static final double COMMON_PRACTICAL_RANGE = 191;
  private static final String FIELD =
      """
      cellSize: 30
      layers: [{id: ec30}, {id: ec90}, {id: elevation}, {id: depth}, {id: yield}]
      zoning:
        {layers: [ec30, ec90, elevation, depth], classes: 2, radius: 70, filterSize: 0, minZoneArea: 0,
         validation: {layers: yield, covariance: {model: exponential, nugget: 0}}, %s}
      """;

  private record Variable(String id, double common, double practicalRange, double nuggetShare) {}

  private record Method(String name, String settings, String thesis) {}

  private static final List<Variable> SOIL =
      List.of(
          new Variable("ec30", 0.75, 55, 0),
          new Variable("ec90", 0.45, 175, 0.73),
          new Variable("elevation", 0.45, 68, 0),
          new Variable("depth", -0.2, 51, 0));
  private static final Variable YIELD = new Variable("yield", -0.5, 191, 0);
  private static final List<Method> METHODS =
      List.of(
          new Method("KM-SV", "method: km-sv, distance: mahalanobis", "67, 27, 21"),
          new Method("KM-PC", "method: km-pc, components: 3", "79, 34, 36"),
          new Method("KM-sPC", "method: km-spc, components: 3", "81, 39, 43"));

  private ZoningStudy() {}

  static void run(int fields) {
    Points cells = Layouts.grid(29, 23, 30);
    int[][] counts = new int[METHODS.size()][4];
    for (int field = 0; field < fields; field++) {
      long seed = 100L * field;
      double[] common = new RandomField(COMMON_PRACTICAL_RANGE / 3, seed).at(cells);
      Map<String, Document> soil = new LinkedHashMap<>();
      SOIL.forEach(
          variable ->
              soil.put(
                  variable.id(),
                  Documents.surface(
                      cells, simulate(variable, cells, common, seed + 1 + soil.size()))));
      Document yields = Documents.cleaned(cells, simulate(YIELD, cells, common, seed + 9));
      List<ZoneValidation> results =
          METHODS.stream()
              .map(method -> validate(FIELD.formatted(method.settings()), soil, yields))
              .toList();
      IntStream.range(0, results.size())
          .forEach(method -> counts[method][0] += results.get(method).differ() ? 1 : 0);
      counts[highest(results, result -> Math.abs(result.differences().get(0).effect().estimate()))][
          1]++;
      counts[highest(results, result -> -result.covariance().partialSill())][2]++;
      counts[highest(results, ZoneValidation::varianceExplained)][3]++;
    }
    System.out.printf(
        "%% of %d fields: yields differ, largest difference, least residual variance, most variance"
            + " explained%n",
        fields);
    for (int method = 0; method < METHODS.size(); method++) {
      System.out.printf(
          "%-7s %s (thesis %s)%n",
          METHODS.get(method).name(),
          Arrays.stream(counts[method])
              .mapToObj(count -> String.valueOf(Math.round(100.0 * count / fields)))
              .collect(Collectors.joining(", ")),
          METHODS.get(method).thesis());
    }
  }

  private static double[] simulate(Variable variable, Points cells, double[] common, long seed) {
    double[] own = new RandomField(variable.practicalRange() / 3, seed).at(cells);
    SplittableRandom random = new SplittableRandom(-seed);
    return Stats.tabulate(
        own.length,
        i ->
            variable.common() * common[i]
                + Math.sqrt(1 - variable.common() * variable.common())
                    * (Math.sqrt(1 - variable.nuggetShare()) * own[i]
                        + Math.sqrt(variable.nuggetShare()) * random.nextGaussian()));
  }

  private static ZoneValidation validate(
      String description, Map<String, Document> soil, Document yields) {
    Document zones =
        ZoningProtocol.draw(Documents.task(description, Names.ZONES, Task.DrawZones.class), soil);
    return Json.convert(
        ZoneComparison.compare(
                Documents.task(description, Names.VALIDATION, Task.ValidateZones.class),
                zones,
                Map.of("yield", yields))
            .summary()
            .get("yield"),
        ZoneValidation.class);
  }

  private static int highest(List<ZoneValidation> results, ToDoubleFunction<ZoneValidation> value) {
    return Stats.order(results.stream().mapToDouble(value).toArray())[results.size() - 1];
  }
}
