package org.windrow.model.job;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Names;
import org.windrow.model.event.Topic;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.MethodSettings;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialMethod;
import org.windrow.model.job.Job.Input;
import org.windrow.model.job.Job.Need;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** The results that one trial calls for, inputs first. */
final class TrialJobs {

  private final FieldDescription field;
  private final TrialDescription trial;
  private final String layer;
  private final LayerDescription own;
  private final List<Job> jobs = new ArrayList<>();
  private final @Nullable String zones;
  private final List<String> zoningLayers;
  private final Input layout;

  /** Takes the layers that the field's zones are drawn on. */
  TrialJobs(FieldDescription field, TrialDescription trial, List<String> ofFieldZones) {
    this.field = field;
    this.trial = trial;
    layer = field.layerOf(trial);
    own = field.layer(layer).orElseThrow();
    layout = JobGraph.whole(Names.layout(trial.id()), Topic.TRIALS, Need.ALWAYS);
    // Zones drawn on the trial's own yield would hold the very effect that is under test.
    zoningLayers = ofFieldZones.stream().filter(id -> !id.equals(layer)).toList();
    zones =
        trial.zone() != null
                || !own.hasPositions()
                || zoningLayers.isEmpty()
                || !(methods().stream()
                        .anyMatch(analysis -> analysis.method().needs(TrialMethod.Need.ZONES))
                    || trial.prices() != null)
            ? null
            : zoningLayers.equals(ofFieldZones) ? Names.ZONES : Names.trialZones(trial.id());
  }

  /** All the jobs of a trial of one input. Ask only once. */
  List<Job> jobs() {
    if (zones != null && !zones.equals(Names.ZONES)) {
      jobs.add(JobGraph.drawing(field, zones, zoningLayers, false));
    }
    jobs.add(layout());
    addAnalyses();
    return jobs;
  }

  /** For one of two inputs, the papers' methods that the trial names. They see that input alone. */
  List<Job> namedMethods() {
    if (trial.namesAnalyses()) {
      addPapersMethods(List.of(), List.of());
      addLongRuns();
    }
    return jobs;
  }

  /** Those that the trial names, or all if it names none. */
  private Collection<TrialAnalysis> methods() {
    return trial.namesAnalyses() ? trial.namedMethods().keySet() : TrialAnalysis.CROSS_CHECKS;
  }

  private List<String> partsForTheVerdict(Job job) {
    return methods().stream()
        .filter(analysis -> result(analysis).equals(job.name()))
        .map(analysis -> analysis.method().verdictFiles())
        .filter(files -> !files.isEmpty())
        .findFirst()
        .orElse(Input.SUMMARY_ONLY);
  }

  Job layout() {
    List<Input> inputs =
        new ArrayList<>(
            List.of(
                new Input(
                    Names.cleaning(layer),
                    Topic.LAYERS_CLEANED,
                    List.of(Names.POINTS, Names.ATTRIBUTES),
                    Need.ALWAYS)));
    if (trial.rateLayer() != null && trial.rateUnit() == null) {
      inputs.add(JobGraph.points(trial.rateLayer(), Need.IF_USABLE));
    }
    if (field.planOf(trial).isPresent()) {
      inputs.add(JobGraph.design(field, trial));
    }
    if (trial.exclusions() != null) {
      inputs.add(JobGraph.whole(Names.exclusions(trial.id()), Topic.BOUNDARIES, Need.ALWAYS));
    }
    inputs.addAll(
        JobGraph.surfaces(
            trial.covariates().stream().filter(name -> field.layer(name).isPresent()).toList(),
            Need.ALWAYS));
    boolean harvested =
        own.kind() == LayerKind.YIELD && own.cleaning().preset() == CleaningSettings.Preset.AUTO;
    return new Job(
        layout.name(),
        Topic.TRIALS,
        new Task.LayOutTrial(
            trial.id(),
            layer,
            trial.joinedColumn().orElse(null),
            trial.rateColumn(),
            trial.treatmentColumn(),
            trial.rateLayer(),
            trial.rateUnit(),
            trial.treatment() != null,
            trial.block(),
            trial.zone(),
            trial.factor(),
            trial.covariates(),
            Quantity.given(trial.stripWidth(), Unit.METRE),
            requireNonNullElse(trial.dropStraddling(), harvested),
            Quantity.given(trial.transition(), Unit.METRE),
            harvested,
            Quantity.given(trial.exclusionBuffer(), Unit.METRE)),
        inputs,
        true);
  }

  List<Input> onCells() {
    return own.hasPositions() ? JobGraph.withBoundary(field, layout) : List.of(layout);
  }

  ResponseSettings response() {
    return requireNonNullElse(trial.response(), ResponseSettings.DEFAULT);
  }

  /** Takes the id of the whole trial and, if it has two inputs, that of this one. */
  Job estimates(String whole, @Nullable String input, List<Input> fitted) {
    return new Job(
        Names.estimates(trial.id()),
        Topic.TRIALS,
        new Task.StateEstimates(whole, input, own.season(), response().models()),
        fitted,
        false);
  }

  /**
   * The prescription comes before the papers' methods. The verdict comes after, to hold them to it.
   */
  private void addAnalyses() {
    List<Input> zoned =
        zones == null
            ? List.of()
            : List.of(new Input(zones, Topic.ZONES, List.of(Names.ZONE_CELLS), Need.IF_USABLE));
    PrescriptionSettings limits =
        requireNonNullElse(trial.prescription(), PrescriptionSettings.DEFAULT);
    AdviceSettings advice =
        new AdviceSettings(
            response().models(),
            trial.prices(),
            Quantity.given(trial.usualRate(), Unit.NONE),
            limits.mostRates(),
            Quantity.given(limits.minPatchArea(), Unit.HECTARE));
    add(TrialAnalysis.EFFECTS, trial.response() != null, effectsSettings(), effectsInputs(zoned));
    Input effects = summary(result(TrialAnalysis.EFFECTS), Need.ALWAYS);
    List<Input> fitted = List.of(summary(layout.name(), Need.ALWAYS), effects);
    add(TrialAnalysis.RESPONSE, trial.response() != null, advice, fitted);
    if (trial.prices() != null) {
      add(TrialAnalysis.DECISION, true, advice, joined(joined(onCells(), zoned), List.of(effects)));
      prescription().ifPresent(jobs::add);
    }
    if (own.hasPositions()) {
      addPapersMethods(zoned, List.of(summary(effects.name(), Need.IF_USABLE)));
    }
    add(
        TrialAnalysis.VERDICT,
        false,
        advice,
        joined(
            fitted,
            jobs.stream()
                .filter(
                    job ->
                        job.topic() == Topic.TRIALS
                            && fitted.stream().noneMatch(input -> input.name().equals(job.name())))
                .map(
                    job ->
                        new Input(
                            job.name(), Topic.TRIALS, partsForTheVerdict(job), Need.IF_USABLE))
                .toList()));
    jobs.add(estimates(trial.id(), null, fitted));
    addLongRuns();
  }

  private void addLongRuns() {
    GwrSettings gwr = trial.gwr();
    if (gwr != null && gwr.monteCarlo() != null) {
      add(TrialAnalysis.MONTE_CARLO, true, gwr, List.of(layout));
    }
    CurvesSettings curves = trial.curves();
    if (curves != null && curves.gibbs() != null) {
      add(TrialAnalysis.GIBBS, true, curves, onCells());
    }
  }

  List<Input> effectsInputs(List<Input> zoned) {
    List<Input> inputs = new ArrayList<>(joined(List.of(layout), zoned));
    inputs.add(JobGraph.whole(Names.cleaning(layer), Topic.LAYERS_CLEANED, Need.ALWAYS));
    if (trial.rateLayer() != null) {
      inputs.add(
          JobGraph.whole(Names.cleaning(trial.rateLayer()), Topic.LAYERS_CLEANED, Need.ALWAYS));
    }
    if (trial.design() != null) {
      inputs.add(JobGraph.design(field, trial));
    }
    return inputs;
  }

  EffectsSettings effectsSettings() {
    ResponseSettings response = response();

    // The footprint needs the readings near edges, so only the user's own word leaves them out.
    List<String> keptEdges = new ArrayList<>();
    if (response.errors() == ResponseSettings.Errors.AUTO && trial.dropStraddling() == null) {
      keptEdges.add("straddling");
    }
    if (response.errors() == ResponseSettings.Errors.AUTO && trial.transition() == null) {
      keptEdges.add("transition");
    }
    return new EffectsSettings(
        layer, trial.rateLayer(), own.kind() == LayerKind.YIELD, response.errors(), keptEdges);
  }

  private void addPapersMethods(List<Input> zoned, List<Input> effects) {
    Map<TrialAnalysis, MethodSettings> named = trial.namedMethods();
    for (TrialAnalysis analysis : methods()) {
      TrialMethod method = analysis.method();
      boolean onCells = method.needs(TrialMethod.Need.CELLS);
      boolean onZones = method.needs(TrialMethod.Need.ZONES);
      List<Input> inputs =
          new ArrayList<>(
              onCells
                  ? onCells()
                  : List.of(
                      onZones
                          ? layout
                          : new Input(
                              layout.name(), Topic.TRIALS, List.of(Names.LAYOUT), Need.ALWAYS)));
      if (onZones) {
        inputs.addAll(zoned);
      }
      if (method.needs(TrialMethod.Need.EFFECTS)) {
        inputs.addAll(effects);
      }
      add(
          new Task.AnalyseTrial(
              analysis,
              trial.id(),
              named.containsKey(analysis),
              method.needs(TrialMethod.Need.CONTROL) ? trial.control() : null,
              onCells || onZones ? field.cellMetres() : 0,
              named.getOrDefault(analysis, method.defaults()).ofMainResult()),
          inputs);
    }
  }

  private String result(TrialAnalysis analysis) {
    return Names.analysis(trial.id(), analysis);
  }

  static List<Input> joined(List<Input> some, List<Input> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  static Input summary(String name, Need need) {
    return new Input(name, Topic.TRIALS, Input.SUMMARY_ONLY, need);
  }

  /** Empty for a table with no positions. */
  Optional<Job> prescription() {
    if (!own.hasPositions()) {
      return Optional.empty();
    }
    List<Input> inputs =
        new ArrayList<>(JobGraph.withBoundary(field, summary(layout.name(), Need.ALWAYS)));
    inputs.add(JobGraph.points(layer, Need.ALWAYS));
    inputs.add(
        JobGraph.whole(
            Names.analysis(trial.id(), TrialAnalysis.DECISION), Topic.TRIALS, Need.ALWAYS));
    return Optional.of(
        new Job(
            Names.prescription(trial.id()),
            Topic.TRIALS,
            new Task.Prescribe(
                trial.id(),
                layer,
                field.cellMetres(),
                requireNonNullElse(trial.prescription(), PrescriptionSettings.DEFAULT)),
            inputs,
            true));
  }

  private void add(TrialAnalysis analysis, boolean named, Record settings, List<Input> inputs) {
    add(
        new Task.AnalyseTrial(
            analysis,
            trial.id(),
            named,
            analysis == TrialAnalysis.GIBBS ? null : trial.control(),
            field.cellMetres(),
            settings),
        inputs);
  }

  private void add(Task.AnalyseTrial task, List<Input> inputs) {
    jobs.add(new Job(result(task.analysis()), Topic.TRIALS, task, inputs, task.named()));
  }
}
