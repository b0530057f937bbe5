package org.windrow.zoning;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;
import org.windrow.zoning.method.ZoneComparison;
import org.windrow.zoning.method.ZoningProtocol;

/** Draws a field's zones, and compares their means. */
public final class ZoningStage implements Stage {
  @Override
  public Document compute(Task task, Inputs inputs) {
    if (task instanceof Task.DrawZones draw) {
      return ZoningProtocol.draw(draw, byLayer(draw.layers(), Names::surface, inputs));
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
