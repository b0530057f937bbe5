package org.windrow.trial.crosscheck;

import java.util.Map;
import java.util.Optional;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.TrialAnalysis;
import org.windrow.model.job.Task;
import org.windrow.model.result.EffectsSummary;
import org.windrow.spatial.geometry.Grid;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.design.TrialZones;

/**
 * What an analysis has to work on. Cells, zones and effects are there if its method declares that
 * it needs them.
 */
public record TrialData(Task.AnalyseTrial task, TrialPoints points, Map<String, Document> inputs) {
  public <S extends Record> S settings(Class<S> type) {
    return task.settings(type);
  }

  /** At the field's cell size. */
  public Grid cells() {
    return cells(task.cellSize());
  }

  public Grid cells(double cellSize) {
    return points.cells(cellSize, Optional.ofNullable(inputs.get(Names.BOUNDARY)));
  }

  public Optional<TrialZones> zones() {
    return TrialZones.of(
        points,
        Optional.ofNullable(
            inputs.getOrDefault(Names.trialZones(task.trial()), inputs.get(Names.ZONES))),
        task.cellSize());
  }

  public Optional<EffectsSummary> effects() {
    return Optional.ofNullable(inputs.get(Names.analysis(task.trial(), TrialAnalysis.EFFECTS)))
        .map(result -> result.summary(EffectsSummary.class));
  }
}
