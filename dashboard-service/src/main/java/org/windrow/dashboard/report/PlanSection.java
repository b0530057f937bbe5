package org.windrow.dashboard.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.windrow.dashboard.export.PlannedRates;
import org.windrow.dashboard.export.ResultUnits;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PlotsSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** A planned trial: what it will show, its maps, and the layouts that were compared. */
final class PlanSection {
  private PlanSection() {}

  static Section of(Sources sources, String id) {
    Section section = sources.section(Fact.of("story.plan", "id", id));
    sources.story().conclusion(Names.plan(id)).ifPresent(section.leads::add);
    sources.result(Names.plots(id)).ifPresent(result -> addPlots(sources, id, result, section));
    return section;
  }

  private static void addPlots(Sources sources, String id, StoredResult result, Section section) {
    PlotsSummary plots = result.summary(PlotsSummary.class);
    section.tell(
        Fact.of(
            "report.passes",
            "direction",
            Math.round(plots.direction()),
            "along",
            plots.directionFrom().name(),
            "headland",
            Quantity.metres(plots.headland()),
            "id",
            id));
    List<List<?>> inputs = new ArrayList<>();
    for (Map.Entry<String, PlotsSummary.Input> each : plots.inputs().entrySet()) {
      String name = each.getKey();
      PlotsSummary.Input input = each.getValue();
      Unit unit = ResultUnits.ofPlan(result.manifest(), sources.field(), name);
      Quantity usual = Quantity.of(input.usualRate(), unit);
      List<Quantity> rates = input.rates().stream().map(usual::with).toList();
      Ramp ramp =
          Ramp.between(
              Collections.min(input.rates()),
              Collections.max(input.rates()),
              Legend.SHARED.sequential());
      List<Figure.Key> keys = new ArrayList<>();
      rates.forEach(rate -> keys.add(section.key(Ramp.hex(ramp.colour(rate.value())), rate)));
      keys.add(section.key(Legend.SHARED.muted(), Fact.of("report.border", "rate", usual)));
      section.draw(
          Fact.of("report.rates", "input", name),
          PlannedRates.of(result, name).shapes(),
          plots.crs(),
          keys);
      inputs.add(
          List.of(
              name,
              rates,
              usual,
              Quantity.metres(input.width()),
              Quantity.of(input.total(), unit.counted())));
    }
    section.list(Fact.of("report.inputs"), Fact.of("report.inputs-columns"), inputs.stream());
    section.list(
        Fact.of("report.layouts"),
        Fact.of("report.layouts-columns"),
        plots.layouts().stream()
            .map(
                layout ->
                    List.of(
                        Fact.of(
                            "report.layout", "layout", layout.layout(), "drawn", layout.drawn()),
                        layout.plots(),
                        Quantity.metres(layout.plotWidth()),
                        Quantity.metres(layout.plotLength()),
                        sources.words().value(layout.detectableShare(), "percent"))));
    section.warn(
        sources
            .story()
            .summary(Names.plan(id), PlanSummary.class)
            .map(PlanSummary::warnings)
            .orElse(plots.warnings()));
  }
}
