package org.windrow.geostat;

import org.windrow.geostat.method.LayerMapper;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.plan.Names;
import org.windrow.model.plan.Task;

/** Maps each cleaned layer. */
public final class GeostatStage implements Stage {
  @Override
  public Document compute(Task task, Inputs inputs) {
    Task.MapLayer map = (Task.MapLayer) task;
    return LayerMapper.map(
        map, inputs.get(Names.cleaning(map.layer())), inputs.find(Names.BOUNDARY));
  }
}
