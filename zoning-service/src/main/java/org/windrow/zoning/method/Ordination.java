package org.windrow.zoning.method;

import static java.util.Objects.requireNonNullElse;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.windrow.fact.Fact;
import org.windrow.model.data.Table;
import org.windrow.model.field.ZoningSettings;
import org.windrow.model.result.PermutationTest;
import org.windrow.model.result.ZonesSummary;
import org.windrow.spatial.Stats;

/**
 * The layers' spatial and ordinary components side by side, and those that are clustered.
 *
 * @param own the components of the chosen method; none for {@code km-sv}
 * @param used how many of those are clustered
 */
record Ordination(
    LayerStack stack,
    double[][] standardised,
    List<MultispatiPca.Component> spatial,
    List<MultispatiPca.Component> ordinary,
    List<MultispatiPca.Component> own,
    int used,
    PermutationTest test) {
  private static final int BIPLOT_CELLS = 2000;
  private static final int BIPLOT_AXES = 3;

  static Ordination of(LayerStack stack, double radius, ZoningSettings given) {
    double[][] standardised = stack.standardised();
    MultispatiPca pca = new MultispatiPca(standardised, stack.grid(), radius);
    List<MultispatiPca.Component> spatial = pca.spatialComponents();
    List<MultispatiPca.Component> ordinary = pca.ordinaryComponents();
    List<MultispatiPca.Component> own =
        switch (given.method()) {
          case KM_SPC -> spatial;
          case KM_PC -> ordinary;
          case KM_SV -> List.of();
        };
    return new Ordination(
        stack,
        standardised,
        spatial,
        ordinary,
        own,
        Math.min(
            own.size(), requireNonNullElse(given.components(), MultispatiPca.leading(own).size())),
        pca.permutationTest());
  }

  double[][] variables() {
    return used == 0
        ? standardised
        : own.stream().limit(used).map(MultispatiPca.Component::scores).toArray(double[][]::new);
  }

  List<Fact> reasons() {
    double variance = own.stream().limit(used).mapToDouble(MultispatiPca.Component::variance).sum();
    int all = own.size();
    return all < 2
        ? List.of()
        : List.of(Fact.of("zoning.components", "used", used, "all", all, "share", variance / all));
  }

  List<ZonesSummary.Component> describe(List<MultispatiPca.Component> components) {
    return components.stream().map(this::describe).toList();
  }

  private ZonesSummary.Component describe(MultispatiPca.Component component) {
    double variance = component.variance();
    double scale = stack.grid().size() * Math.sqrt(variance);
    return new ZonesSummary.Component(
        component.eigenvalue(),
        variance,
        component.moran(),
        byLayer(layer -> component.loadings()[layer]),
        byLayer(
            layer ->
                variance < 1e-12 ? 0 : Stats.dot(standardised[layer], component.scores()) / scale));
  }

  private Map<String, Double> byLayer(IntToDoubleFunction value) {
    Map<String, Double> values = new LinkedHashMap<>();
    stack.layers().keySet().forEach(id -> values.put(id, value.applyAsDouble(values.size())));
    return values;
  }

  /** The leading scores of as many cells as a plot can show. */
  Table biplot(int[] zones) {
    Table table = stack.grid().table().with("zone", zones);
    int axes = Math.min(BIPLOT_AXES, spatial.size());
    IntStream.range(0, axes)
        .forEach(axis -> table.with("spc" + (axis + 1), spatial.get(axis).scores()));
    IntStream.range(0, axes)
        .forEach(axis -> table.with("pc" + (axis + 1), ordinary.get(axis).scores()));
    return table.select(Stats.sample(zones.length, BIPLOT_CELLS));
  }
}
