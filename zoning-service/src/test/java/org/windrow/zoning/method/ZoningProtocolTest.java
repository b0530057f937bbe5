package org.windrow.zoning.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.windrow.model.Json;
import org.windrow.model.data.Document;
import org.windrow.model.data.Table;
import org.windrow.model.field.MappingSettings;
import org.windrow.model.field.VariogramSettings;
import org.windrow.model.field.ZoningSettings;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.model.result.SurfaceSummary;
import org.windrow.model.result.ZoneValidation;
import org.windrow.model.result.ZonesSummary;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Points;

class ZoningProtocolTest {
  private final Points cells = Grids.of(45, 30).centres();
  private final Random random = new Random(1);

  private int trueZone(int cell) {
    return 1 + (int) ((cells.x()[cell] - 500_000) / 150);
  }

  private Document surface(IntToDoubleFunction value) {
    return Document.of(
            new SurfaceSummary(
                MappingSettings.Method.CELL_MEAN,
                "EPSG:32615",
                "",
                10,
                cells.size(),
                cells.size(),
                0,
                0,
                0,
                null,
                null,
                List.of()))
        .with(
            Names.SURFACE,
            new Table(cells.size())
                .with("x", cells.x())
                .with("y", cells.y())
                .with("value", Stats.tabulate(cells.size(), value)));
  }

  private Document draw(ZoningSettings.Method method) {
    Map<String, Document> surfaces =
        new TreeMap<>(
            Map.of(
                "a",
                surface(i -> trueZone(i) + 0.15 * random.nextGaussian()),
                "b",
                surface(i -> -20 * trueZone(i) + 3 * random.nextGaussian()),
                "flat",
                surface(i -> 4)));
    return ZoningProtocol.draw(
        new Task.DrawZones(
            List.copyOf(surfaces.keySet()),
            10,
            new ZoningSettings(null, method, null, null, null, null, null, null)),
        surfaces);
  }

  @ParameterizedTest
  @EnumSource(ZoningSettings.Method.class)
  void findsThreeBands(ZoningSettings.Method method) {
    Document zones = draw(method);
    assertThat(zones.summary(ZonesSummary.class).classes()).isEqualTo(3);
    assertThat(zones.summary(ZonesSummary.class).warnings())
        .containsExactly("the layer 'flat' was left out, because it is constant");
    assertThat(zones.table(Names.ZONE_CELLS).numbers("zone"))
        .isEqualTo(Stats.tabulate(cells.size(), this::trueZone));
  }

  @Test
  void withoutCorrelationTheComparisonIsAOneWayAnova() {
    int[] sites = Stats.sample(cells.size(), 45);
    double[] values = Stats.tabulate(45, k -> 0.5 * trueZone(sites[k]) + random.nextGaussian());
    Document samples =
        Document.of(Map.of("crs", "EPSG:32615"))
            .with(
                Names.POINTS,
                new Table(45)
                    .with("x", cells.select(sites).x())
                    .with("y", cells.select(sites).y())
                    .with("value", values));
    Task.ValidateZones task =
        new Task.ValidateZones(
            List.of("om"),
            10,
            new VariogramSettings(null, null, 0.0, null, null, null, null, null));
    ZoneValidation result =
        Json.convert(
            ZoneComparison.compare(task, draw(ZoningSettings.Method.KM_SPC), Map.of("om", samples))
                .summary()
                .get("om"),
            ZoneValidation.class);
    List<double[]> groups =
        IntStream.rangeClosed(1, 3)
            .mapToObj(
                zone ->
                    Stats.select(
                        values,
                        IntStream.range(0, 45).filter(k -> trueZone(sites[k]) == zone).toArray()))
            .toList();
    assertThat(result.p())
        .isCloseTo(
            new org.apache.commons.math3.stat.inference.OneWayAnova().anovaPValue(groups),
            within(1e-9));
    assertThat(result.zones().get("2").mean()).isCloseTo(Stats.mean(groups.get(1)), within(1e-9));
  }
}
