package org.windrow.geostat;

import org.windrow.geostat.method.LayerMapper;
import org.windrow.geostat.structure.Autocorrelation;
import org.windrow.messaging.compute.Inputs;
import org.windrow.messaging.compute.Stage;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.job.Task;

/** Maps each cleaned layer, and tests it for autocorrelation. */
public final class GeostatStage implements Stage {
  @Override
  public Document compute(Task task, Inputs inputs) {
    if (task instanceof Task.TestAutocorrelation test) {
      return Autocorrelation.test(test, inputs.get(Names.cleaning(test.layer())));
    }
    Task.MapLayer map = (Task.MapLayer) task;
    return LayerMapper.map(
        map, inputs.get(Names.cleaning(map.layer())), inputs.find(Names.BOUNDARY));
  }

  @Override
  public int methodVersion(Task task) {
    return 4;
  }
}
