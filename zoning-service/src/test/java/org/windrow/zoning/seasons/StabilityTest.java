package org.windrow.zoning.seasons;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.job.Task;
import org.windrow.model.result.StabilitySummary;
import org.windrow.simulator.Documents;
import org.windrow.simulator.Layouts;
import org.windrow.simulator.RandomField;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.GeoJson;
import org.windrow.spatial.geometry.Points;
import org.windrow.spatial.geometry.Squares;

class StabilityTest {
  private static final String FIELD = "layers: [{id: a}, {id: b}, {id: c}]\nstability: {}";
  private static final Points CELLS = Layouts.grid(40, 30, 10);

  private static Document compare(Document a, Document b, Document c) {
    return Stability.compare(
        Documents.task(FIELD, Names.STABILITY, Task.CompareSeasons.class),
        new TreeMap<>(Map.of("a", a, "b", b, "c", c)));
  }

  /** The west and the east are steady, and a strip between them swings. */
  private static Document season(double level, double scale, double swing, String crop) {
    Document map =
        Documents.surface(
            CELLS,
            Stats.tabulate(
                CELLS.size(), i -> level + scale * (i % 40 < 16 ? -1 : i % 40 >= 24 ? 1 : swing)));
    ((ObjectNode) map.summary()).put("crop", crop);
    return map;
  }

  @Test
  void aStripThatSwingsIsUnstable() {
    Document result =
        compare(season(8, 1, 3, "corn"), season(10, 1, -3, "maize"), season(12, 1, 0.5, "corn"));
    Table cells = result.table("stability.csv");
    assertThat(cells.column("mean")[0]).isCloseTo(9, within(1e-9));
    assertThat(cells.column("temporalSd")[0])
        .isCloseTo(Math.sqrt((1.6 * 1.6 + 0.4 * 0.4 + 1.1 * 1.1) / 3), within(1e-9));
    assertThat(cells.column("rankShiftSd")[0])
        .isCloseTo(
            Math.sqrt((1.6 * 1.6 + 0.4 * 0.4 + 1.1 * 1.1) / 3 - Math.pow(3.1 / 3, 2)),
            within(1e-9));
    assertThat(IntStream.range(0, CELLS.size()))
        .allMatch(
            i ->
                cells.textColumn("unstable")[i].equals(
                    String.valueOf(i % 40 >= 16 && i % 40 < 24)));
    StabilitySummary summary = result.summary(StabilitySummary.class);
    assertThat(
            summary.zones().stream()
                .filter(StabilitySummary.Zone::unstable)
                .mapToDouble(StabilitySummary.Zone::areaHa)
                .sum())
        .isCloseTo(2.4, within(1e-9));
    assertThat(GeoJson.read(result.blob("stability.geojson").text()).getNumGeometries())
        .isEqualTo(summary.zones().size());
  }

  @Test
  void differentCropsAreStandardisedFirst() {
    Document result =
        compare(
            season(10, 3, 0.5, "corn"),
            season(3, 0.5, 0.5, "soybeans"),
            season(6, 1, 0.5, "wheat"));
    assertThat(result.summary(StabilitySummary.class).settings().standardise()).isTrue();
    assertThat(Stats.max(result.table("stability.csv").column("rankShiftSd"))).isLessThan(1e-9);
    assertThat(result.summary(StabilitySummary.class).agreement().get("a").get("c").kappa())
        .isEqualTo(1);
  }

  @Test
  void kappaMatchesLabelsAndSaysSo() {
    // Cohen's table of 20, 5, 10 and 15 has a kappa of 0.4.
    int[] first = IntStream.range(0, 50).map(i -> i < 25 ? 1 : 2).toArray();
    int[] second = IntStream.range(0, 50).map(i -> i < 20 || i >= 40 ? 2 : 1).toArray();
    StabilitySummary.Agreement agreement =
        Kappa.of(first, second, 2, Squares.of(Layouts.grid(50, 1, 10), 10));
    assertThat(agreement.kappa()).isCloseTo(0.4, within(1e-12));
    assertThat(agreement.se()).isCloseTo(0.127, within(0.01));
    assertThat(agreement.sameOrder()).isFalse();
  }

  @Test
  void kappasIntervalHoldsItsTrueValue() {
    Points cells = Layouts.grid(30, 30, 15);
    // The signs of two normal variables that correlate 0.5 have a kappa of (2/π) asin 0.5.
    double held =
        Stats.mean(
            Stats.tabulate(
                100,
                run -> {
                  double[] lasting = new RandomField(25, 3L * run).at(cells);
                  IntFunction<int[]> classes =
                      season -> {
                        double[] own = new RandomField(25, 3L * run + season).at(cells);
                        return IntStream.range(0, own.length)
                            .map(i -> own[i] + lasting[i] > 0 ? 2 : 1)
                            .toArray();
                      };
                  StabilitySummary.Agreement kappa =
                      Kappa.of(
                          classes.apply(1), classes.apply(2), 2, Squares.atMost(cells, 36, 15));
                  return kappa.lower() < 1.0 / 3 && 1.0 / 3 < kappa.upper() ? 1 : 0;
                }));
    assertThat(held).isBetween(0.85, 0.99);
  }
}
