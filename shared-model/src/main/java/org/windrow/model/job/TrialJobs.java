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
import org.windrow.model.field.Prices;
import org.windrow.model.field.ResponseSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.TrialInputs;
import org.windrow.model.field.TrialMethod;
import org.windrow.model.job.Job.Input;
import org.windrow.model.job.Job.Need;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.quantity.UnitSystem;

/**
 * The results that a trial calls for, inputs first. Each of its one or two inputs is a part, with
 * its own layout, decision and prescription. The fit, the response and the verdict are of them all.
 */
final class TrialJobs {
  private final FieldDescription field;
  private final TrialDescription trial;
  private final List<TrialDescription> parts;
  private final boolean several;
  private final String layer;
  private final LayerDescription own;
  private final ResponseSettings response;
  private final TrialHistory history;
  private final List<Job> jobs = new ArrayList<>();

  private TrialJobs(FieldDescription field, TrialDescription trial) {
    this.field = field;
    this.trial = trial;
    parts = TrialInputs.of(field, trial);
    several = parts.size() > 1;
    layer = field.layerOf(trial);
    own = field.layer(layer).orElseThrow();
    response = requireNonNullElse(trial.response(), ResponseSettings.DEFAULT);
    history = TrialHistory.of(field, trial);
  }

  /** Takes the layers that the field's zones are drawn on. */
  static List<Job> of(FieldDescription field, TrialDescription trial, List<String> ofFieldZones) {
    TrialJobs all = new TrialJobs(field, trial);
    List<Input> zones = all.addZones(ofFieldZones);
    all.parts.forEach(part -> all.jobs.add(all.layOut(part)));
    all.addAnalyses(zones);
    return all.jobs;
  }

  /** Gives the zones that the trial reads, if any. */
  private List<Input> addZones(List<String> ofFieldZones) {
    // Zones drawn on the trial's own yield or quality would hold the very effect that is under
    // test.
    List<String> layers =
        ofFieldZones.stream().filter(id -> !id.equals(layer) && !id.equals(sensor())).toList();
    boolean wanted =
        isPriced()
            || methods().stream()
                .anyMatch(analysis -> analysis.method().needs(TrialMethod.Need.ZONES));
    if (!wanted
        || several
        || trial.ground().zone() != null
        || !own.hasPositions()
        || layers.isEmpty()) {
      return List.of();
    }
    String name = layers.equals(ofFieldZones) ? Names.ZONES : Names.trialZones(trial.id());
    if (!name.equals(Names.ZONES)) {
      jobs.add(JobGraph.drawing(field, name, layers, false));
    }
    return List.of(new Input(name, Topic.ZONES, List.of(Names.ZONE_CELLS), Need.IF_USABLE));
  }

  private boolean isPriced() {
    return parts.get(0).prices() != null;
  }

  private Optional<Prices.Quality> quality() {
    return Optional.ofNullable(parts.get(0).prices()).map(Prices::quality);
  }

  private @Nullable String sensor() {
    return quality().map(Prices.Quality::layer).orElse(null);
  }

  /** Gives the traits' fits. Moisture is fitted without a price too, to tell if it needs one. */
  private List<Job> addTraits(List<Input> zones) {
    Prices prices = parts.get(0).prices();
    if (prices == null || own.kind() != LayerKind.YIELD) {
      return List.of();
    }
    int first = jobs.size();
    List<Input> inputs = modelInputs(zones);
    boolean dried = prices.drying() != null && prices.drying().value() > 0;
    if (dried || prices.drying() == null) {
      add(
          task(
              TrialAnalysis.MOISTURE,
              trial,
              dried,
              new TraitSettings(effectsSettings(), null, null, own.standardMoisture())),
          inputs);
    }
    quality()
        .ifPresent(
            quality ->
                add(
                    task(
                        TrialAnalysis.QUALITY,
                        trial,
                        true,
                        new TraitSettings(
                            effectsSettings(), quality.column(), quality.layer(), null)),
                    joined(
                        inputs,
                        Stream.ofNullable(quality.layer())
                            .map(id -> JobGraph.points(id, Need.ALWAYS))
                            .toList())));
    return List.copyOf(jobs.subList(first, jobs.size()));
  }

  private List<Input> modelInputs(List<Input> zones) {
    return parts.stream().flatMap(part -> effectsInputs(part, zones).stream()).distinct().toList();
  }

  private static List<Input> priced(List<Job> traits, Need need) {
    return traits.stream().filter(Job::required).map(job -> summary(job.name(), need)).toList();
  }

  /** Those that the trial names, or all if it names none. */
  private Collection<TrialAnalysis> methods() {
    return trial.namesAnalyses() ? trial.namedMethods().keySet() : TrialAnalysis.CROSS_CHECKS;
  }

  private Input forTheVerdict(Job job) {
    List<String> files =
        methods().stream()
            .filter(analysis -> Names.analysis(trial.id(), analysis).equals(job.name()))
            .flatMap(analysis -> analysis.method().verdictFiles().stream())
            .toList();
    return new Input(
        job.name(), Topic.TRIALS, files.isEmpty() ? Input.SUMMARY_ONLY : files, Need.IF_USABLE);
  }

  private Job layOut(TrialDescription part) {
    List<Input> inputs =
        new ArrayList<>(
            List.of(
                new Input(
                    Names.cleaning(layer),
                    Topic.LAYERS_CLEANED,
                    List.of(Names.POINTS, Names.ATTRIBUTES),
                    Need.ALWAYS)));
    if (part.treatments().rateLayer() != null) {
      // Its summary has the unit that the rates must be converted from.
      inputs.add(
          new Input(
              Names.cleaning(part.treatments().rateLayer()),
              Topic.LAYERS_CLEANED,
              Input.SUMMARY_ONLY,
              Need.ALWAYS));
    }
    if (field.planOf(part).isPresent()) {
      inputs.add(JobGraph.design(field, part));
    } else if (part.treatments().design() != null) {
      // Its summary names the column, whose unit the rates are in.
      inputs.add(
          new Input(Names.design(part.id()), Topic.BOUNDARIES, Input.SUMMARY_ONLY, Need.ALWAYS));
    }
    if (part.edges().exclusions() != null) {
      inputs.add(JobGraph.whole(Names.exclusions(part.id()), Topic.BOUNDARIES, Need.ALWAYS));
    }
    inputs.addAll(
        JobGraph.surfaces(
            part.ground().covariates().stream()
                .filter(name -> field.layer(name).isPresent())
                .toList(),
            Need.ALWAYS));
    boolean harvested =
        own.kind() == LayerKind.YIELD && own.cleaning().preset() == CleaningSettings.Preset.AUTO;
    return new Job(
        Names.layout(part.id()),
        Topic.TRIALS,
        new Task.LayOutTrial(
            part.id(),
            layer,
            part.joinedColumn().orElse(null),
            part.rateColumn(),
            part.treatmentColumn(),
            part.treatments().rateLayer(),
            part.treatments().rateUnit(),
            part.treatments().treatment() != null,
            part.ground().block(),
            part.ground().zone(),
            part.factor(),
            part.ground().covariates(),
            Quantity.given(part.edges().stripWidth(), Unit.METRE),
            requireNonNullElse(part.edges().dropStraddling(), harvested),
            Quantity.given(part.edges().transition(), Unit.METRE),
            harvested,
            Quantity.given(part.edges().exclusionBuffer(), Unit.METRE),
            part.treatments().unlogged(),
            part.ground().plot(),
            part.ground().mainPlot(),
            part.ground().site()),
        inputs,
        true);
  }

  private static Input layout(TrialDescription part) {
    return JobGraph.whole(Names.layout(part.id()), Topic.TRIALS, Need.ALWAYS);
  }

  private static Input layoutTable(TrialDescription part) {
    return new Input(Names.layout(part.id()), Topic.TRIALS, List.of(Names.LAYOUT), Need.ALWAYS);
  }

  private List<Input> onCells(TrialDescription part) {
    return own.hasPositions() ? JobGraph.withBoundary(field, layout(part)) : List.of(layout(part));
  }

  /**
   * The prescription comes before the papers' methods. The verdict comes after, to hold them to it,
   * unless they see one of two inputs alone.
   */
  private void addAnalyses(List<Input> zones) {
    boolean named = several || trial.response() != null;
    String effects =
        several
            ? Names.jointEffects(trial.id())
            : Names.analysis(trial.id(), TrialAnalysis.EFFECTS);
    jobs.add(
        new Job(
            effects,
            Topic.TRIALS,
            task(TrialAnalysis.EFFECTS, trial, named, effectsSettings()),
            modelInputs(zones),
            // A fault in either setting would otherwise leave no verdict, and no word of why.
            named || trial.treatments().control() != null || trial.ground().history() != null));
    List<Input> fitted =
        Stream.concat(parts.stream().map(part -> Names.layout(part.id())), Stream.of(effects))
            .map(name -> summary(name, Need.ALWAYS))
            .toList();
    int firstAfterTheFit = jobs.size();
    List<Job> traits = addTraits(zones);
    AdviceSettings advice =
        new AdviceSettings(
            trial.id(),
            response.models(),
            trial.treatments().control() != null,
            parts.stream().map(TrialJobs::advice).toList());
    add(
        task(TrialAnalysis.RESPONSE, trial, named, advice),
        joined(fitted, priced(traits, Need.IF_USABLE)));
    if (isPriced()) {
      for (TrialDescription part : parts) {
        List<Input> others =
            fitted.stream().filter(input -> !input.name().equals(layout(part).name())).toList();
        add(
            task(TrialAnalysis.DECISION, part, true, advice),
            joined(joined(onCells(part), zones), joined(others, priced(traits, Need.ALWAYS))));
        addPrescription(part);
      }
    }
    if (!several && own.hasPositions()) {
      addPapersMethods(parts.get(0), zones, List.of(summary(effects, Need.IF_USABLE)));
    }
    add(
        task(TrialAnalysis.VERDICT, trial, several, advice),
        Stream.of(
                parts.stream().map(TrialJobs::layoutTable),
                Stream.of(summary(effects, Need.ALWAYS)),
                jobs.stream().skip(firstAfterTheFit).map(this::forTheVerdict))
            .flatMap(some -> some)
            .toList());
    for (TrialDescription part : parts) {
      jobs.add(
          new Job(
              Names.estimates(part.id()),
              Topic.TRIALS,
              new Task.StateEstimates(
                  trial.id(),
                  several ? Names.kind(part.id()) : null,
                  own.season(),
                  advice.controlGiven(),
                  response.models()),
              fitted,
              false));
      if (several && trial.namesAnalyses()) {
        addPapersMethods(part, zones, List.of());
      }
      addLongRuns(part);
    }
  }

  private static AdviceSettings.Input advice(TrialDescription part) {
    PrescriptionSettings limits = limits(part);
    return new AdviceSettings.Input(
        part.id(),
        part.prices(),
        part.usualRate(),
        limits.mostRates(),
        Quantity.given(limits.minPatchArea(), Unit.HECTARE));
  }

  private static PrescriptionSettings limits(TrialDescription part) {
    return requireNonNullElse(part.prescription(), PrescriptionSettings.DEFAULT);
  }

  private void addLongRuns(TrialDescription part) {
    GwrSettings gwr = part.gwr();
    if (gwr != null && gwr.monteCarlo() != null) {
      add(task(TrialAnalysis.MONTE_CARLO, part, true, gwr), List.of(layout(part)));
    }
    CurvesSettings curves = part.curves();
    if (curves != null && curves.gibbs() != null) {
      add(task(TrialAnalysis.GIBBS, part, true, curves), onCells(part));
    }
  }

  private List<Input> effectsInputs(TrialDescription part, List<Input> zones) {
    List<Input> inputs = new ArrayList<>(joined(List.of(layout(part)), zones));
    inputs.add(JobGraph.whole(Names.cleaning(layer), Topic.LAYERS_CLEANED, Need.ALWAYS));
    inputs.addAll(history.inputs());
    if (part.treatments().rateLayer() != null) {
      inputs.add(
          JobGraph.whole(
              Names.cleaning(part.treatments().rateLayer()), Topic.LAYERS_CLEANED, Need.ALWAYS));
    }
    if (part.treatments().design() != null) {
      inputs.add(JobGraph.design(field, part));
    }
    return inputs;
  }

  private EffectsSettings effectsSettings() {

    // The footprint needs the readings near edges, so only the user's own word leaves them out.
    List<String> keptEdges = new ArrayList<>();
    if (response.errors() == ResponseSettings.Errors.AUTO
        && trial.edges().dropStraddling() == null) {
      keptEdges.add("straddling");
    }
    if (response.errors() == ResponseSettings.Errors.AUTO && trial.edges().transition() == null) {
      keptEdges.add("transition");
    }
    return new EffectsSettings(
        layer,
        parts.stream()
            .map(part -> new EffectsSettings.Input(part.id(), part.treatments().rateLayer()))
            .toList(),
        own.kind() == LayerKind.YIELD,
        response.errors(),
        keptEdges,
        trial.treatments().applicator(),
        history);
  }

  private void addPapersMethods(TrialDescription part, List<Input> zones, List<Input> effects) {
    Input layout = layout(part);
    Map<TrialAnalysis, MethodSettings> named = part.namedMethods();
    for (TrialAnalysis analysis : methods()) {
      TrialMethod method = analysis.method();
      boolean onCells = method.needs(TrialMethod.Need.CELLS);
      boolean onZones = method.needs(TrialMethod.Need.ZONES);
      List<Input> inputs =
          new ArrayList<>(onCells ? onCells(part) : List.of(onZones ? layout : layoutTable(part)));
      if (onZones) {
        inputs.addAll(zones);
      }
      if (method.needs(TrialMethod.Need.EFFECTS)) {
        inputs.addAll(effects);
      }
      add(
          new Task.AnalyseTrial(
              analysis,
              part.id(),
              named.containsKey(analysis),
              method.needs(TrialMethod.Need.CONTROL) ? part.treatments().control() : null,
              onCells || onZones ? field.cellMetres() : 0,
              named.getOrDefault(analysis, method.defaults()).ofMainResult()),
          inputs);
    }
  }

  private static List<Input> joined(List<Input> some, List<Input> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  static Input summary(String name, Need need) {
    return new Input(name, Topic.TRIALS, Input.SUMMARY_ONLY, need);
  }

  /** A table with no positions has none. */
  private void addPrescription(TrialDescription part) {
    if (own.hasPositions()) {
      List<Input> inputs =
          new ArrayList<>(JobGraph.withBoundary(field, summary(layout(part).name(), Need.ALWAYS)));
      inputs.add(JobGraph.points(layer, Need.ALWAYS));
      inputs.add(
          JobGraph.whole(
              Names.analysis(part.id(), TrialAnalysis.DECISION), Topic.TRIALS, Need.ALWAYS));
      jobs.add(
          new Job(
              Names.prescription(part.id()),
              Topic.TRIALS,
              new Task.Prescribe(
                  part.id(),
                  layer,
                  field.cellMetres(),
                  limits(part),
                  field.units() == UnitSystem.US ? UnitSystem.US : null),
              inputs,
              true));
    }
  }

  /** Of the whole trial or of a part. The gains of two inputs are over their lowest rates. */
  private Task.AnalyseTrial task(
      TrialAnalysis analysis, TrialDescription of, boolean named, Record settings) {
    boolean controlled =
        analysis == TrialAnalysis.MONTE_CARLO || (!several && analysis != TrialAnalysis.GIBBS);
    return new Task.AnalyseTrial(
        analysis,
        of.id(),
        named,
        controlled ? of.treatments().control() : null,
        field.cellMetres(),
        settings);
  }

  private void add(Task.AnalyseTrial task, List<Input> inputs) {
    jobs.add(
        new Job(
            Names.analysis(task.trial(), task.analysis()),
            Topic.TRIALS,
            task,
            inputs,
            task.named()));
  }
}
