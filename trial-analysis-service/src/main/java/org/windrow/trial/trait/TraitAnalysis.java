package org.windrow.trial.trait;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.input.InputException;
import org.windrow.model.job.TraitSettings;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.EffectsSummary;
import org.windrow.model.result.JointEffectsSummary;
import org.windrow.model.result.LayoutSummary;
import org.windrow.model.result.TraitSummary;
import org.windrow.quantity.Crop;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;
import org.windrow.trial.design.Subsamples;
import org.windrow.trial.design.TrialPoints;

/**
 * Fits the verdict's model to a trait of the grain, by giving it the same harvest and layout with
 * the trait in place of the yield. What stops it is part of its result, so that the decision can
 * ask about it and the verdict can quote that.
 */
public final class TraitAnalysis {
  private static final String UNMEASURED = "unmeasured";

  private final TraitSettings settings;
  private final Map<String, Document> inputs;
  private final String harvest;
  private final List<String> layouts;
  private final @Nullable String name;

  /** Takes the job's inputs by name. */
  public TraitAnalysis(TraitSettings settings, Map<String, Document> inputs) {
    this.settings = settings;
    this.inputs = inputs;
    harvest = Names.cleaning(settings.effects().layer());
    layouts =
        settings.effects().inputs().stream().map(input -> Names.layout(input.trial())).toList();
    name = settings.sensor() != null ? settings.sensor() : settings.column();
  }

  /** Takes the model, as a function of a job's inputs. */
  public TraitSummary fit(Function<Map<String, Document>, Document> model, boolean priced) {
    try {
      TraitReadings readings =
          TraitReadings.of(
              settings, input(layouts.get(0)).summary(LayoutSummary.class).spacing(), inputs);
      Map<String, Document> ofTrait = inPlaceOfYield(readings);
      List<TrialPoints> points = measured(ofTrait);
      double[] values = points.get(0).yields();
      if (Stats.isConstant(values)
          || (!priced && points.stream().noneMatch(this::plainMeansDiffer))) {
        return summary(readings.percent(), values, 0, null, null);
      }
      Table first = input(layouts.get(0)).table(Names.LAYOUT);
      double[] yields = atRows(first, first.column("value"), points.get(0).rows());
      return summary(
          readings.percent(),
          values,
          new PlotResiduals(points).correlation(values, yields),
          model.apply(ofTrait),
          null);
    } catch (InputException problem) {
      return summary(name == null, new double[0], 0, null, problem.fact());
    }
  }

  private Document input(String result) {
    return requireNonNull(inputs.get(result));
  }

  private Map<String, Document> inPlaceOfYield(TraitReadings readings) {
    Map<String, Document> replaced = new HashMap<>(inputs);
    String unit = readings.percent() ? "%" : "";
    replaced.put(harvest, with(input(harvest), Names.POINTS, "removedBy", readings.values(), unit));
    double[] ofPlots = averagedWithinPlots(readings.values());
    for (String layout : layouts) {
      double[] values =
          atRows(
              input(harvest).table(Names.POINTS),
              ofPlots,
              input(layout).table(Names.LAYOUT).column("row"));
      replaced.put(layout, with(input(layout), Names.LAYOUT, "droppedBy", values, unit));
    }
    return replaced;
  }

  /** As the layout does with the yields of subsamples. Of two inputs, the smaller plots count. */
  private double[] averagedWithinPlots(double[] values) {
    Table points = input(harvest).table(Names.POINTS);
    Table layout =
        layouts.stream()
            .map(each -> input(each).table(Names.LAYOUT))
            .max(Comparator.comparingInt(each -> Subsamples.of(each).size()))
            .orElseThrow();
    double[] lines =
        atRows(points, Stats.tabulate(values.length, line -> line), layout.column("row"));
    double[] averaged = values.clone();
    for (int[] plot : Subsamples.of(layout)) {
      int[] own = Arrays.stream(plot).map(i -> (int) lines[i]).toArray();
      double mean = Stats.mean(Stats.finite(Stats.select(values, own)));
      Arrays.stream(own).forEach(line -> averaged[line] = mean);
    }
    return averaged;
  }

  /** From a value for each line of a table to those of some of the harvest's rows. */
  private static double[] atRows(Table table, double[] values, double[] rows) {
    double[] all = table.column("row");
    double[] byRow = new double[(int) Stats.max(all) + 1];
    IntStream.range(0, all.length).forEach(line -> byRow[(int) all[line]] = values[line]);
    return Arrays.stream(rows).map(row -> byRow[(int) row]).toArray();
  }

  /** Takes the part that holds the values, and its column of the reasons to leave one out. */
  private static Document with(
      Document result, String part, String reasons, double[] values, String unit) {
    Table table = result.table(part);
    String[] marks = table.textsOrEmpty(reasons).clone();
    for (int i = 0; i < marks.length; i++) {
      boolean used = marks[i].isEmpty() || LayoutSummary.NEAR_EDGES.contains(marks[i]);
      marks[i] = used && Double.isNaN(values[i]) ? UNMEASURED : marks[i];
    }
    return new Document(result.summary().<ObjectNode>deepCopy().put("unit", unit), result.parts())
        .with(part, table.copy().with("value", values).with(reasons, marks));
  }

  /** For each input, the readings at which the trait was measured. Every treatment needs some. */
  private List<TrialPoints> measured(Map<String, Document> ofTrait) {
    List<TrialPoints> each =
        layouts.stream()
            .map(layout -> requireNonNull(ofTrait.get(layout)))
            .map(layout -> TrialPoints.of(layout, null, settings.effects().keptEdges()))
            .toList();
    List<TrialPoints> shared =
        each.stream().map(own -> each.stream().reduce(own, TrialPoints::sharedWith)).toList();
    if (shared.get(0).size() == 0) {
      throw name == null
          ? InputException.of("money.no-moisture")
          : InputException.of("money.no-quality", "name", name);
    }
    for (TrialPoints own : shared) {
      Set<String> found = Arrays.stream(own.treatments()).collect(Collectors.toSet());
      List<String> lacking =
          own.layout().treatments().stream()
              .map(LayoutSummary.Treatment::name)
              .filter(treatment -> !found.contains(treatment))
              .toList();
      if (!lacking.isEmpty()) {
        throw InputException.of("money.not-measured-on", "name", name, "treatments", lacking);
      }
    }
    return shared;
  }

  /** Of moisture, above the standard. */
  private boolean plainMeansDiffer(TrialPoints points) {
    double[] means =
        PlotResiduals.levels(points).members().stream()
            .mapToDouble(level -> Stats.mean(Stats.select(points.yields(), level)))
            .toArray();
    return Stats.max(means) - Math.max(Stats.min(means), standardMoisture().orElse(0.0))
        >= TraitSummary.LEAST_POINTS;
  }

  private TraitSummary summary(
      boolean percent,
      double[] values,
      double correlation,
      @Nullable Document model,
      @Nullable Fact problem) {
    boolean joint = layouts.size() > 1;
    return new TraitSummary(
        settings.sensor() != null ? settings.sensor() : settings.effects().layer(),
        name,
        percent,
        values.length,
        Decimals.ifFinite(Stats.mean(values)),
        name == null ? standardMoisture().orElse(null) : null,
        correlation,
        model == null || joint ? null : model.summary(EffectsSummary.class),
        model == null || !joint ? null : model.summary(JointEffectsSummary.class),
        problem);
  }

  /** A file's own dry yield is taken to stand at the crop's. A yield as harvested has none. */
  private Optional<Double> standardMoisture() {
    CleaningSummary cleaned = input(harvest).summary(CleaningSummary.class);
    return Stream.of(
            Stream.ofNullable(cleaned.standardMoisture()),
            Stream.ofNullable(settings.standardMoisture()),
            Crop.named(cleaned.crop()).stream()
                .map(crop -> Decimals.exact(crop.standardMoisturePercent())))
        .flatMap(some -> some)
        .findFirst()
        .flatMap(text -> Decimals.parse(text).stream().boxed().findFirst());
  }
}
