package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.windrow.dashboard.export.PolygonFeatures;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.result.DecisionSummary;
import org.windrow.model.result.GwrSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.PrescriptionSummary;
import org.windrow.model.result.VerdictSummary.Mean;
import org.windrow.model.result.ZonesSummary;
import org.windrow.model.story.Conclusion;
import org.windrow.model.story.Story;
import org.windrow.model.story.TrialFigures;
import org.windrow.quantity.Estimate;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.wording.Wording;

/** A trial's verdict, and for each of its inputs the prescription and the evidence. */
final class TrialSection {
  private static final String GAIN = "gain.";
  private static final int MOST_GAIN_MAPS = 3;

  private final Wording words;
  private final @Nullable String input;
  private final Section evidence;
  private final LayoutSummary layout;
  private final Quantity values;

  private TrialSection(Wording words, @Nullable String input, LayoutSummary layout) {
    this.words = words;
    this.input = input;
    this.layout = layout;
    evidence = new Section(words, words.say("report.evidence", "input", input), true);
    values = Story.valueUnit(layout);
  }

  static List<Section> of(Sources sources, TrialDescription trial) {
    Story story = sources.story();
    String name = Names.analysis(trial.id(), TrialAnalysis.VERDICT);
    List<TrialFigures> figures = TrialFigures.of(story, trial.id());
    List<Section> parts = new ArrayList<>();
    List<Section> evidence = new ArrayList<>();
    for (TrialDescription part : TrialInputs.of(sources.field(), trial)) {
      LayoutSummary layout =
          story.summary(Names.layout(part.id()), LayoutSummary.class).orElse(null);
      if (layout != null) {
        String input = part.id().equals(trial.id()) ? null : Names.kind(part.id());
        TrialSection told = new TrialSection(sources.words(), input, layout);
        told.evidence.tell(story.design(trial.id(), part.id(), layout));
        if (story.summaries().apply(name).isEmpty()) {
          told.evidence.warn(layout.warnings());
        }
        figures.stream()
            .filter(own -> Objects.equals(own.input(), input))
            .forEach(own -> told.addFigures(own, sources.result(name)));
        told.addAnalyses(sources, part.id());
        sources.result(Names.prescription(part.id())).map(told::prescription).ifPresent(parts::add);
        evidence.add(told.evidence);
      }
    }
    Section whole = sources.section(Fact.of("story.trial", "id", trial.id()));
    story.conclusion(name).ifPresent(whole.leads::add);
    parts.addAll(evidence);
    if (!whole.hasContent() && !parts.isEmpty()) {
      whole.tell(Fact.of("report.no-verdict"));
    }
    parts.add(0, whole);
    return parts;
  }

  private void addAnalyses(Sources sources, String part) {
    Function<TrialAnalysis, Optional<StoredResult>> result =
        analysis -> sources.result(Names.analysis(part, analysis));
    Optional<ZonesSummary> ownZones =
        sources.story().summary(Names.trialZones(part), ZonesSummary.class);
    result.apply(TrialAnalysis.DECISION).ifPresent(this::addProfit);
    result.apply(TrialAnalysis.GWR).ifPresent(this::addGains);
    result.apply(TrialAnalysis.ZONE_MODEL).ifPresent(means -> addZoneMeans(means, ownZones));
    result.apply(TrialAnalysis.REPLANTING).ifPresent(this::addFieldEffect);
  }

  private void addFigures(TrialFigures figures, Optional<StoredResult> verdict) {
    Object control = treatment(figures.control());
    evidence.list(
        Fact.of("report.effects", "control", control),
        Fact.of("report.effects-columns"),
        figures.effects().entrySet().stream()
            .map(each -> row(each.getKey(), Story.estimate(each.getValue(), values))));
    Mean ofControl = figures.means().get(figures.control());
    evidence.list(
        Fact.of("report.plain-means"),
        Fact.of("report.plain-means-columns"),
        figures.means().entrySet().stream()
            .map(
                each -> {
                  Mean own = each.getValue();

                  return List.of(
                      treatment(each.getKey()),
                      figures.value(own.yield()),
                      ofControl != null && !each.getKey().equals(figures.control())
                          ? values.with(own.yield() - ofControl.yield())
                          : "",
                      own.readings(),
                      own.plots());
                }));
    evidence.list(
        Fact.of("report.profits", "control", control),
        Fact.of("report.profits-columns"),
        figures.margins().entrySet().stream()
            .map(each -> row(each.getKey(), Story.estimate(each.getValue(), figures.money()))));
    verdict
        .filter(result -> result.has(Names.PLOT_MEANS))
        .flatMap(result -> StripChart.of(words, figures, result.table(Names.PLOT_MEANS)))
        .ifPresent(evidence.strips::add);
  }

  /** An estimate has the digits here that it has in the verdict. */
  private List<?> row(String treatment, Estimate gain) {
    return List.of(
        treatment(treatment),
        Fact.of("story.gain", "gain", gain),
        Fact.of("story.interval", "gain", gain));
  }

  private void addProfit(StoredResult result) {
    DecisionSummary decision = result.summary(DecisionSummary.class);
    Quantity money = decision.prices().money(1, Unit.HECTARE);
    Object baseline = treatment(decision.baseline());
    if (layout.numeric()) {
      Table curve = result.table("profit-curve.csv");
      evidence.charts.add(ProfitChart.of(words, curve, baseline, Story.rateUnit(layout), money));
    }
    if (layout.hasPositions()) {
      Table cells = result.table(Names.PROFIT);
      double[] profits = cells.numbersOrNaN("prescribedProfit");
      Ramp ramp = Ramp.ofValues(profits);
      // One profit for the whole field makes no map, and the verdict has its size.
      if (ramp.varies()) {
        evidence.shade(
            Fact.of("report.profit-map", "control", baseline),
            cells,
            result.cellSize(),
            profits,
            Ramp.ofGains(profits),
            money);
      }
    }
  }

  private void addGains(StoredResult result) {
    GwrSummary gwr = result.summary(GwrSummary.class);
    Table cells = result.table("gwr.csv");
    double[] base = cells.numbersOrNaN("intercept");
    evidence.shade(
        Fact.of("report.base-yield"), cells, gwr.cellSize(), base, Ramp.ofValues(base), values);
    List<Figure.Key> keys =
        List.of(
            evidence.key(Legend.SHARED.muted(), Fact.of("report.chance")),
            evidence.key(Legend.SHARED.category(0), Fact.of("report.clear-gain")),
            evidence.key(Legend.SHARED.category(1), Fact.of("report.clear-loss")));
    List<String> mapped =
        gwr.globalEffects().keySet().stream()
            .filter(name -> name.startsWith(GAIN) && gwr.model() == GwrSettings.Model.LOCAL)
            .limit(MOST_GAIN_MAPS)
            .toList();
    for (String name : mapped) {
      double[] gains = cells.numbersOrNaN(name);
      double[] p = cells.numbersOrNaN(name + ".pAdjusted");
      Fact title =
          Fact.of(
              "report.gain-map",
              "level",
              treatment(name.substring(GAIN.length())),
              "control",
              treatment(gwr.baseline()));
      evidence.shade(title, cells, gwr.cellSize(), gains, Ramp.ofGains(gains), values);
      IntUnaryOperator clear =
          i -> Double.isNaN(p[i]) ? -1 : p[i] >= 0.05 ? 0 : gains[i] > 0 ? 1 : 2;
      evidence.classify(Fact.of("report.where-clear"), cells, gwr.cellSize(), clear, keys);
    }
    evidence.warn(beyondTheLayout(gwr.warnings()));
  }

  private void addZoneMeans(StoredResult result, Optional<ZonesSummary> ownZones) {
    Table means = result.table(Names.ZONE_MEANS);
    evidence.list(
        Fact.of(
            "report.by-zone",
            "layers",
            ownZones.map(own -> own.varianceExplained().keySet()).orElse(null)),
        Fact.of("report.by-zone-columns"),
        IntStream.range(0, means.rows())
            .mapToObj(
                i ->
                    List.of(
                        means.textsOrEmpty("zone")[i],
                        treatment(means.textsOrEmpty("treatment")[i]),
                        value(means, "mean", i),
                        value(means, "se", i),
                        means.textsOrEmpty("letters")[i])));
  }

  private void addFieldEffect(StoredResult result) {
    Table cells = result.table("replanting.csv");
    double[] effects = cells.column("fieldEffect");
    evidence.shade(
        Fact.of("report.field-effect"),
        cells,
        result.cellSize(),
        effects,
        Ramp.ofGains(effects),
        values);
    Table means = result.table(Names.REPLANTED_MEANS);
    evidence.list(
        Fact.of("report.replanted"),
        Fact.of("report.replanted-columns"),
        IntStream.range(0, means.rows())
            .mapToObj(
                i ->
                    List.of(
                        treatment(means.textsOrEmpty("batch")[i]),
                        value(means, "plainMean", i),
                        value(means, "mean", i),
                        value(means, "se", i))));
  }

  /** Its heading and sentences are its own, which say what is product and what is nutrient. */
  private Section prescription(StoredResult result) {
    PrescriptionSummary prescription = result.summary(PrescriptionSummary.class);
    Unit unit = prescription.unit();
    String product = unit == null ? null : prescription.product();
    Fact title = Fact.of("report.prescription", "product", product);
    Optional<Conclusion> said = Conclusion.of(result.manifest().summary(), words);
    Section section =
        new Section(
            words,
            words.say(
                "report.prescribed",
                "input",
                input,
                "heading",
                said.map(Conclusion::heading).orElse(null)),
            true);
    said.ifPresent(found -> section.sentences.addAll(found.grounds()));
    List<PrescriptionSummary.Area> areas = prescription.areas();
    double[] rates =
        areas.stream().mapToDouble(area -> requireNonNullElse(area.rate(), 0.0)).toArray();
    Ramp ramp = Ramp.between(Stats.min(rates), Stats.max(rates), Legend.SHARED.sequential());
    List<Figure.Key> keys = new ArrayList<>();
    for (int i = 0; i < areas.size(); i++) {
      PrescriptionSummary.Area area = areas.get(i);
      String colour = unit == null ? Legend.SHARED.category(i) : Ramp.hex(ramp.colour(rates[i]));
      Object what = unit == null ? treatment(area.treatment()) : Quantity.of(rates[i], unit);
      keys.add(
          area.inTrial()
              ? section.key(colour, what)
              : section.key(Legend.SHARED.muted(), Fact.of("report.untried", "what", what)));
    }
    section.draw(
        title,
        PolygonFeatures.of(result.part(Names.PRESCRIPTION_AREAS)).shapes(),
        prescription.crs(),
        keys);
    section.list(
        Fact.of("report.ground"),
        Fact.of("report.ground-columns", "product", product),
        IntStream.range(0, keys.size())
            .mapToObj(i -> List.of(keys.get(i).label(), Quantity.hectares(areas.get(i).areaHa()))));
    section.warn(beyondTheLayout(prescription.warnings()));
    return section;
  }

  /** The verdict tells the layout's doubts. */
  private List<Fact> beyondTheLayout(List<Fact> warnings) {
    return warnings.stream().filter(warning -> !layout.warnings().contains(warning)).toList();
  }

  private Object value(Table table, String column, int row) {
    double value = table.numbersOrNaN(column)[row];
    return Double.isFinite(value) ? values.with(value) : "";
  }

  private Object treatment(String name) {
    return Story.treatment(layout, name);
  }
}
