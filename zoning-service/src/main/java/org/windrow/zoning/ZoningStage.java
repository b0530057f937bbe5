package org.windrow.zoning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;
import org.windrow.zoning.method.LayerCorrelations;
import org.windrow.zoning.method.SamplingPlan;
import org.windrow.zoning.method.ZoneComparison;
import org.windrow.zoning.method.ZoningProtocol;
import org.windrow.zoning.seasons.Stability;
import org.windrow.zoning.seasons.TrendBetweenSeasons;

/** Draws a field's zones and validates them, and compares its layers and its seasons. */
public final class ZoningStage implements Stage {
  @Override
  public int methodVersion(Task task) {
    return 3;
  }

  @Override
  public Document compute(Task task, Inputs inputs) {
    if (task instanceof Task.DrawZones draw) {
      return ZoningProtocol.draw(draw, byLayer(draw.layers(), Names::surface, inputs));
    }
    if (task instanceof Task.CorrelateLayers correlate) {
      return LayerCorrelations.test(correlate, byLayer(correlate.layers(), Names::surface, inputs));
    }
    if (task instanceof Task.PlanSampling plan) {
      return SamplingPlan.propose(plan, inputs.get(Names.ZONES));
    }
    if (task instanceof Task.CompareSeasons seasons) {
      return Stability.compare(seasons, byLayer(seasons.layers(), Names::surface, inputs));
    }
    if (task instanceof Task.FitSeasonTrend trend) {
      return TrendBetweenSeasons.fit(trend, byLayer(trend.layers(), Names::cleaning, inputs));
    }
    Task.ValidateZones validate = (Task.ValidateZones) task;
    return ZoneComparison.compare(
        validate, inputs.get(Names.ZONES), byLayer(validate.layers(), Names::cleaning, inputs));
  }

  private static Map<String, Document> byLayer(
      List<String> layers, UnaryOperator<String> name, Inputs inputs) {
    Map<String, Document> documents = new LinkedHashMap<>();
    layers.forEach(
        id -> inputs.find(name.apply(id)).ifPresent(document -> documents.put(id, document)));
    return documents;
  }
}
