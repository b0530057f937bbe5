package org.windrow.model.plan;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.model.event.Topic;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.CurvesSettings;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.GwrSettings;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.LmmSettings;
import org.windrow.model.field.PrescriptionSettings;
import org.windrow.model.field.ReplantingSettings;
import org.windrow.model.field.SdaSettings;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.field.TrialDescription;
import org.windrow.model.field.ZoneModelSettings;
import org.windrow.model.plan.Job.Input;
import org.windrow.model.plan.Job.Need;

/** The results that one trial calls for, inputs first. */
final class TrialPlan {
  private final FieldDescription field;
  private final TrialDescription trial;
  private final String layer;
  private final List<Job> jobs = new ArrayList<>();
  private final @Nullable String zones;

  /** Takes the layers that the field's zones are drawn on. */
  TrialPlan(FieldDescription field, TrialDescription trial, List<String> zoningLayers) {
    this.field = field;
    this.trial = trial;
    layer = field.layerOf(trial);
    // Zones drawn on the trial's own yield would hold the very effect that is under test.
    List<String> others = zoningLayers.stream().filter(id -> !id.equals(layer)).toList();
    zones =
        trial.zone() != null
                || others.isEmpty()
                || !(wants(trial.zoneModel()) || trial.prices() != null)
            ? null
            : others.equals(zoningLayers) ? Names.ZONES : Names.trialZones(trial.id());
    if (zones != null && !zones.equals(Names.ZONES)) {
      jobs.add(Plan.drawing(field, zones, others, false));
    }
    addLayout();
    addAnalyses();
  }

  List<Job> jobs() {
    return jobs;
  }

  private boolean wants(@Nullable Record settings) {
    return settings != null || !trial.namesAnalyses();
  }

  private void addLayout() {
    List<Input> inputs =
        new ArrayList<>(
            List.of(
                new Input(
                    Names.cleaning(layer),
                    Topic.LAYERS_CLEANED,
                    List.of(Names.POINTS, Names.ATTRIBUTES),
                    Need.ALWAYS)));
    if (trial.rateLayer() != null && trial.rateUnit() == null) {
      inputs.add(Plan.points(trial.rateLayer(), Need.IF_USABLE));
    }
    if (trial.exclusions() != null) {
      inputs.add(Plan.whole(Names.exclusions(trial.id()), Topic.BOUNDARIES, Need.ALWAYS));
    }
    inputs.addAll(
        Plan.surfaces(
            trial.covariates().stream().filter(name -> field.layer(name).isPresent()).toList(),
            Need.ALWAYS));
    LayerDescription own = field.layer(layer).orElseThrow();
    boolean harvested =
        own.kind() == LayerKind.YIELD && own.cleaning().preset() == CleaningSettings.Preset.AUTO;
    jobs.add(
        new Job(
            Names.layout(trial.id()),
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
                trial.stripWidth(),
                requireNonNullElse(trial.dropStraddling(), harvested),
                trial.transition(),
                harvested,
                trial.exclusionBuffer()),
            inputs,
            true));
  }

  private void addAnalyses() {
    Input points =
        new Input(Names.layout(trial.id()), Topic.TRIALS, List.of(Names.LAYOUT), Need.ALWAYS);
    Input layout = Plan.whole(Names.layout(trial.id()), Topic.TRIALS, Need.ALWAYS);
    List<Input> onCells = Plan.withBoundary(field, layout);
    List<Input> zoned =
        zones == null
            ? List.of()
            : List.of(new Input(zones, Topic.ZONES, List.of(Names.ZONE_CELLS), Need.IF_USABLE));
    GwrSettings gwr = trial.gwr();
    CurvesSettings curves = trial.curves();
    addSuited(TrialAnalysis.LMM, trial.lmm(), LmmSettings.DEFAULT, List.of(points));
    addSuited(
        TrialAnalysis.GWR,
        gwr == null ? null : gwr.withoutMonteCarlo(),
        GwrSettings.DEFAULT,
        onCells);
    addSuited(
        TrialAnalysis.ZONE_MODEL,
        trial.zoneModel(),
        ZoneModelSettings.DEFAULT,
        Stream.concat(Stream.of(layout), zoned.stream()).toList());
    if (trial.prices() != null) {
      add(
          TrialAnalysis.DECISION,
          true,
          trial.prices(),
          Stream.concat(onCells.stream(), zoned.stream()).toList());
    }
    List<Input> findings =
        jobs.stream()
            .filter(job -> job.task() instanceof Task.AnalyseTrial)
            .map(job -> summary(job.name(), Need.IF_USABLE))
            .toList();
    if (!findings.isEmpty()) {
      add(
          TrialAnalysis.VERDICT,
          false,
          null,
          Stream.concat(Stream.of(summary(layout.name(), Need.ALWAYS)), findings.stream())
              .toList());
    }
    if (trial.prices() != null) {
      addPrescription(summary(layout.name(), Need.ALWAYS));
    }
    addSuited(TrialAnalysis.SDA, trial.sda(), SdaSettings.DEFAULT, List.of(points));
    addSuited(
        TrialAnalysis.CURVES,
        curves == null ? null : curves.withoutGibbs(),
        CurvesSettings.DEFAULT,
        onCells);
    addSuited(TrialAnalysis.REPLANTING, trial.replanting(), ReplantingSettings.DEFAULT, onCells);
    if (gwr != null && gwr.monteCarlo() != null) {
      add(TrialAnalysis.MONTE_CARLO, true, gwr, List.of(layout));
    }
    if (curves != null && curves.gibbs() != null) {
      add(TrialAnalysis.GIBBS, true, curves, onCells);
    }
  }

  private static Input summary(String name, Need need) {
    return new Input(name, Topic.TRIALS, Input.SUMMARY_ONLY, need);
  }

  private void addPrescription(Input layout) {
    List<Input> inputs = new ArrayList<>(Plan.withBoundary(field, layout));
    inputs.add(Plan.points(layer, Need.ALWAYS));
    inputs.add(
        Plan.whole(Names.analysis(trial.id(), TrialAnalysis.DECISION), Topic.TRIALS, Need.ALWAYS));
    jobs.add(
        new Job(
            Names.prescription(trial.id()),
            Topic.TRIALS,
            new Task.Prescribe(
                trial.id(),
                layer,
                field.cellSize(),
                requireNonNullElse(trial.prescription(), PrescriptionSettings.DEFAULT)),
            inputs,
            true));
  }

  private void addSuited(
      TrialAnalysis analysis, @Nullable Record given, Record usual, List<Input> inputs) {
    if (wants(given)) {
      add(analysis, given != null, requireNonNullElse(given, usual), inputs);
    }
  }

  private void add(
      TrialAnalysis analysis, boolean named, @Nullable Record settings, List<Input> inputs) {
    boolean onGrid = analysis != TrialAnalysis.LMM && analysis != TrialAnalysis.SDA;
    boolean controlled =
        analysis != TrialAnalysis.CURVES
            && analysis != TrialAnalysis.GIBBS
            && analysis != TrialAnalysis.REPLANTING
            && analysis != TrialAnalysis.ZONE_MODEL;
    jobs.add(
        new Job(
            Names.analysis(trial.id(), analysis),
            Topic.TRIALS,
            new Task.AnalyseTrial(
                analysis,
                trial.id(),
                named,
                controlled ? trial.control() : null,
                onGrid ? field.cellSize() : 0,
                settings),
            inputs,
            named));
  }
}
