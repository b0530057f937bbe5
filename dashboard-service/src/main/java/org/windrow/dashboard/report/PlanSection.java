package org.windrow.dashboard.report;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.windrow.dashboard.export.PlannedRates;
import org.windrow.model.data.Names;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.PlanSummary;
import org.windrow.model.result.PlotsSummary;
import org.windrow.spatial.geometry.Crs;
import org.windrow.text.Decimals;

/** A planned trial: what it will show, its maps, and the layouts that were compared. */
final class PlanSection {
  private PlanSection() {}

  static Section of(Sources sources, String id) {
    Section section = new Section("Plan " + id);
    Optional<PlanSummary> forecast = sources.summary(Names.plan(id), PlanSummary.class);
    forecast.ifPresent(plan -> section.lead(plan.in(sources.units())));
    sources
        .result(Names.plots(id))
        .ifPresent(
            result -> {
              PlotsSummary plots = result.summary(PlotsSummary.class);
              UnitSystem.Measure length = sources.units().length();
              section
                  .paragraphs()
                  .add(
                      "The passes run "
                          + Math.round(plots.direction())
                          + "° from north, along "
                          + switch (plots.directionFrom()) {
                            case AB_LINE -> "your AB line";
                            case PAST_PASSES -> "those of the last harvest";
                            case LONGEST_EDGE -> "the field's longest edge";
                          }
                          + ". The plots lie "
                          + length.amount(plots.headland())
                          + " or more inside the boundary. Drive each machine on its own line from"
                          + " ab-line.geojson. After the harvest, give a trial the design '"
                          + id
                          + "'.");
              plots
                  .inputs()
                  .keySet()
                  .forEach(
                      input ->
                          section.show(
                              map(
                                  sources,
                                  input,
                                  PlannedRates.of(result, input),
                                  Crs.named(plots.crs()))));
              section.list(
                  "What to apply",
                  List.of("Input", "Rates", "Border", "Machine", "Needed in all"),
                  plots.inputs().entrySet().stream()
                      .map(
                          each -> {
                            PlotsSummary.Input input = each.getValue();
                            return List.of(
                                each.getKey(),
                                input.rates().stream()
                                        .map(Decimals::exact)
                                        .collect(Collectors.joining(", "))
                                    + " "
                                    + input.rateUnit().label(),
                                Decimals.exact(input.usualRate()) + " " + input.rateUnit().label(),
                                length.amount(input.width()),
                                Decimals.amount(input.total(), input.rateUnit().counted().label()));
                          }));
              section.list(
                  "The layouts that were compared, roughly",
                  List.of("Layout", "Plots", "Width", "Length", "Least gain shown, of the yield"),
                  plots.layouts().stream()
                      .map(
                          layout ->
                              List.of(
                                  StringUtils.capitalize(layout.layout().label())
                                      + (layout.drawn() ? " (this plan)" : ""),
                                  Section.count(layout.plots()),
                                  length.amount(layout.plotWidth()),
                                  length.amount(layout.plotLength()),
                                  Section.percent(layout.detectableShare()))));
              section.warn(forecast.map(PlanSummary::warnings).orElse(plots.warnings()));
            });
    return section;
  }

  /** Rates stay in their own unit, since they must match what the terminal shows. */
  private static Figure map(Sources sources, String id, PlannedRates planned, Crs crs) {
    PlotsSummary.Input input = planned.input();
    Ramp ramp =
        Ramp.between(
            Collections.min(input.rates()),
            Collections.max(input.rates()),
            Legend.SHARED.sequential());
    List<Figure.Key> keys =
        Stream.concat(
                input.rates().stream()
                    .map(
                        rate ->
                            new Figure.Key(
                                Ramp.hex(ramp.colour(rate)),
                                Decimals.exact(rate) + " " + input.rateUnit().label())),
                Stream.of(
                    new Figure.Key(
                        Legend.SHARED.muted(),
                        "Border, "
                            + Decimals.exact(input.usualRate())
                            + " "
                            + input.rateUnit().label())))
            .toList();
    return sources
        .drawer()
        .classes(
            "Rates of " + id,
            MapPicture.ofAreas(
                planned.shapes().stream().map(crs::fromLonLat).toList(),
                Figure.colours(area -> area, keys),
                Figure.PIXELS),
            keys);
  }
}
