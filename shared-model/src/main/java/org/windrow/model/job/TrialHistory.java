package org.windrow.model.job;

import java.util.List;
import org.windrow.model.data.Seasons;
import org.windrow.model.field.FieldDescription;
import org.windrow.model.field.LayerDescription;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.TrialDescription;

/**
 * The harvests that a trial may lean on. A season that is not described is known only once its
 * layer is read, so the trial's model has the last word.
 *
 * @param named whether the trial lists them
 */
public record TrialHistory(List<String> layers, boolean named) {
  static TrialHistory of(FieldDescription field, TrialDescription trial) {
    LayerDescription own = field.layer(field.layerOf(trial)).orElseThrow();
    List<String> listed = trial.ground().history();
    if (listed != null) {
      return new TrialHistory(listed, true);
    }
    // The harvest of another trial holds that trial's effect, perhaps on the same plots.
    List<String> tried = field.trials().stream().map(field::layerOf).toList();
    return new TrialHistory(
        (own.wasAdded() ? field.layers() : field.defaultLayers())
            .stream()
                .filter(layer -> layer.kind() == LayerKind.YIELD && own.kind() == LayerKind.YIELD)
                .filter(layer -> layer.hasPositions() && own.hasPositions())
                .filter(layer -> !tried.contains(layer.id()))
                .filter(layer -> Seasons.isEarlier(layer.season(), own.season()).orElse(true))
                .map(LayerDescription::id)
                .toList(),
        false);
  }

  List<Job.Input> inputs() {
    return layers.stream()
        .map(id -> JobGraph.points(id, named ? Job.Need.IF_PRESENT : Job.Need.IF_USABLE))
        .toList();
  }
}
