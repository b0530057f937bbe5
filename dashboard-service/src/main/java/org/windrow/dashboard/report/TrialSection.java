package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.dashboard.export.PolygonFeatures;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.Effect;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.VerdictSummary;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.spatial.geometry.Crs;
import org.windrow.text.Decimals;

/** A trial's verdict, and the evidence for it. */
final class TrialSection {
  private static final String GAIN = "gain.";
  private static final int MOST_GAIN_MAPS = 3;

  private final Sources sources;
  private final Section section;
  private final LayoutSummary layout;
  private final UnitSystem.Measure values;
  private final UnitSystem.Measure rate;

  private TrialSection(Sources sources, Section section, LayoutSummary layout) {
    this.sources = sources;
    this.section = section;
    this.layout = layout;
    values = sources.units().value(layout.unit(), layout.crop());
    rate = sources.units().rate(layout.rateUnit());
  }

  /** A trial of two inputs has a section for its verdict, and then one for each input. */
  static List<Section> of(Sources sources, TrialDescription trial) {
    Section whole = new Section("Trial " + trial.id());
    Optional<VerdictSummary> verdict =
        sources.summary(Names.analysis(trial.id(), TrialAnalysis.VERDICT), VerdictSummary.class);
    verdict.ifPresent(found -> whole.leads().add(found.in(sources.units())));
    List<Section> sections = new ArrayList<>(List.of(whole));
    for (TrialDescription part : TrialInputs.of(sources.field(), trial)) {
      Section section =
          part.id().equals(trial.id())
              ? whole
              : new Section("Trial " + trial.id() + ": " + Names.kind(part.id()));
      sources
          .summary(Names.layout(part.id()), LayoutSummary.class)
          .ifPresent(
              layout ->
                  new TrialSection(sources, section, layout).tell(trial.id(), part.id(), verdict));
      if (!part.id().equals(trial.id())) {
        sections.add(section);
      }
    }
    return sections;
  }

  /** Takes the id of the whole trial, and that under which this input has its results. */
  private void tell(String whole, String trial, Optional<VerdictSummary> verdict) {
    Function<TrialAnalysis, Optional<StoredResult>> result =
        analysis -> sources.result(Names.analysis(trial, analysis));
    Optional<Integer> used =
        result
            .apply(TrialAnalysis.EFFECTS)
            .or(() -> sources.result(Names.jointEffects(whole)))
            .map(model -> model.manifest().summary().path("points").asInt());
    section
        .paragraphs()
        .add(
            "The trial is laid out as "
                + layout.design().label().replace('-', ' ')
                + ", and "
                + Section.count(used.orElse(layout.points()))
                + " readings were used."
                + layout.dropped().entrySet().stream()
                    .filter(dropped -> dropped.getValue() > 0)
                    .filter(
                        dropped ->
                            !LayoutSummary.NEAR_EDGES.contains(dropped.getKey())
                                || used.filter(points -> points > layout.points()).isEmpty())
                    .map(
                        dropped ->
                            " Left out as "
                                + dropped.getKey()
                                + ": "
                                + Section.count(dropped.getValue())
                                + ".")
                    .collect(Collectors.joining()));
    if (verdict.isEmpty()) {
      section.warn(layout.warnings());
    }
    verdict.ifPresent(found -> addEffects(found.effects(), found.control()));
    verdict
        .map(VerdictSummary::inputs)
        .map(inputs -> inputs.get(Names.kind(trial)))
        .ifPresent(input -> addEffects(input.effects(), input.control()));
    result.apply(TrialAnalysis.DECISION).ifPresent(this::addProfit);
    sources.result(Names.prescription(trial)).ifPresent(this::addPrescription);
    result.apply(TrialAnalysis.GWR).ifPresent(this::addGains);
    result.apply(TrialAnalysis.ZONE_MODEL).ifPresent(this::addZoneMeans);
    result.apply(TrialAnalysis.REPLANTING).ifPresent(this::addFieldEffect);
  }

  private void addEffects(@Nullable Map<String, Effect> effects, @Nullable String control) {
    if (effects != null && control != null) {
      section.list(
          "Each treatment against " + treatment(control),
          List.of("Treatment", "Gain", "95% interval"),
          effects.entrySet().stream()
              .map(
                  level ->
                      List.of(
                          treatment(level.getKey()),
                          values.amount(level.getValue().estimate()),
                          Section.interval(
                              values, level.getValue().lower(), level.getValue().upper()))));
    }
  }

  private void addGains(StoredResult result) {
    GwrSummary gwr = result.summary(GwrSummary.class);
    Table cells = result.values("gwr.csv").table();
    double[] base = cells.numbersOrNaN("intercept");
    section.show(sources.drawer().values("Base yield", cells, gwr.cellSize(), base, values));
    // One response for the whole field makes no map, and the verdict has its size.
    gwr.globalEffects().keySet().stream()
        .filter(name -> name.startsWith(GAIN) && gwr.model() == GwrSettings.Model.LOCAL)
        .limit(MOST_GAIN_MAPS)
        .forEach(
            name -> {
              double[] gains = cells.numbersOrNaN(name);
              double[] p = cells.numbersOrNaN(name + ".pAdjusted");
              section.show(
                  sources
                      .drawer()
                      .gains(
                          "Cross-check by GWR: gain from "
                              + treatment(name.substring(GAIN.length()))
                              + " over "
                              + treatment(gwr.baseline()),
                          cells,
                          gwr.cellSize(),
                          gains,
                          values));
              section.show(
                  sources
                      .drawer()
                      .classes(
                          "Where that is clear",
                          cells,
                          gwr.cellSize(),
                          cell ->
                              Double.isNaN(p[cell])
                                  ? -1
                                  : p[cell] >= 0.05 ? 0 : gains[cell] > 0 ? 1 : 2,
                          List.of(
                              new Figure.Key(Legend.SHARED.muted(), "Could be chance"),
                              new Figure.Key(Legend.SHARED.category(0), "Clear gain"),
                              new Figure.Key(Legend.SHARED.category(1), "Clear loss"))));
            });
    warnBeyondTheLayout(gwr.warnings());
  }

  private void addZoneMeans(StoredResult result) {
    Table means = result.values(Names.ZONE_MEANS).table();
    section.list(
        "Treatments by zone. Means that share a letter cannot be told apart.",
        List.of("Zone", "Treatment", "Mean", "Standard error", "Letters"),
        IntStream.range(0, means.rows())
            .mapToObj(
                i ->
                    List.of(
                        means.textsOrEmpty("zone")[i],
                        treatment(means.textsOrEmpty("treatment")[i]),
                        number(means, "mean", i),
                        number(means, "se", i),
                        means.textsOrEmpty("letters")[i])));
  }

  private void addFieldEffect(StoredResult result) {
    Table cells = result.values("replanting.csv").table();
    double[] effects = cells.column("fieldEffect");
    section.show(
        sources
            .drawer()
            .gains("The field's own effect", cells, result.cellSize(), effects, values));
    Table means = result.values(Names.REPLANTED_MEANS).table();
    section.list(
        "Means with the field's effect taken out",
        List.of("Treatment", "As harvested", "Corrected", "Standard error"),
        IntStream.range(0, means.rows())
            .mapToObj(
                i ->
                    List.of(
                        means.textsOrEmpty("batch")[i],
                        number(means, "plainMean", i),
                        number(means, "mean", i),
                        number(means, "se", i))));
  }

  private void addProfit(StoredResult result) {
    UnitSystem.Measure money = sources.units().profit();
    if (layout.hasPositions()) {
      Table cells = result.values(Names.PROFIT).table();
      double[] profits = cells.numbersOrNaN("prescribedProfit");
      section.show(
          sources
              .drawer()
              .gains(
                  "Extra profit from the prescription", cells, result.cellSize(), profits, money));
    }
    Table curve = result.values("profit-curve.csv").table();
    if (layout.numeric()) {
      section.charts().add(ProfitChart.of(curve, rate, money));
    } else {
      section.list(
          "Extra profit " + money.unit(),
          List.of("Treatment", "Profit", "95% interval"),
          IntStream.range(0, curve.rows())
              .mapToObj(
                  i ->
                      List.of(
                          curve.textsOrEmpty("treatment")[i],
                          money.number(curve.numbersOrNaN("profit")[i]),
                          Section.interval(
                              money,
                              curve.numbersOrNaN("lower")[i],
                              curve.numbersOrNaN("upper")[i]))));
    }
  }

  /** Rates stay in the product's unit, since they must match what the terminal shows. */
  private void addPrescription(StoredResult result) {
    PrescriptionSummary prescription = result.summary(PrescriptionSummary.class);
    Unit unit = prescription.unit();
    List<String> labels =
        prescription.areas().stream()
            .map(
                area ->
                    (unit == null
                            ? area.treatment()
                            : Decimals.amount(requireNonNull(area.rate()), unit.label()))
                        + (area.inTrial() ? "" : ", outside the trial"))
            .toList();
    List<String> distinct = labels.stream().distinct().toList();
    double[] rates =
        prescription.areas().stream()
            .mapToDouble(area -> requireNonNullElse(area.rate(), 0.0))
            .toArray();
    Ramp ramp = Ramp.between(Stats.min(rates), Stats.max(rates), Legend.SHARED.sequential());
    List<Figure.Key> keys =
        distinct.stream()
            .map(
                label ->
                    new Figure.Key(
                        !prescription.areas().get(labels.indexOf(label)).inTrial()
                            ? Legend.SHARED.muted()
                            : unit == null
                                ? Legend.SHARED.category(distinct.indexOf(label))
                                : Ramp.hex(ramp.colour(rates[labels.indexOf(label)])),
                        label))
            .toList();
    Crs crs = Crs.named(prescription.crs());
    section.show(
        sources
            .drawer()
            .classes(
                "Prescription",
                MapPicture.ofAreas(
                    PolygonFeatures.of(result.part(Names.PRESCRIPTION_AREAS)).shapes().stream()
                        .map(crs::fromLonLat)
                        .toList(),
                    Figure.colours(area -> distinct.indexOf(labels.get(area)), keys),
                    Figure.PIXELS),
                keys));
    Double total = prescription.total();
    section.list(
        "Prescription of "
            + prescription.product()
            + (total == null
                ? ""
                : ", " + Decimals.amount(total, prescription.totalUnit()) + " in all"),
        List.of("Apply", "Area"),
        IntStream.range(0, labels.size())
            .mapToObj(
                i ->
                    List.of(
                        labels.get(i),
                        sources.units().area().amount(prescription.areas().get(i).areaHa()))));
    section.warn(prescription.warnings());
  }

  /** The verdict tells the layout's doubts, in the reader's units. */
  private void warnBeyondTheLayout(List<?> warnings) {
    section.warn(
        warnings.stream().filter(warning -> !layout.warnings().contains(warning)).toList());
  }

  private String number(Table table, String column, int row) {
    double value = table.numbersOrNaN(column)[row];
    return Double.isFinite(value) ? values.amount(value) : "";
  }

  private String treatment(String name) {
    OptionalDouble number = Decimals.parse(name);
    return layout.numeric() && number.isPresent() ? rate.amount(number.getAsDouble()) : name;
  }
}
