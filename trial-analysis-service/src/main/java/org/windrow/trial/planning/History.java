package org.windrow.trial.planning;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.data.Seasons;
import org.windrow.model.job.Task;
import org.windrow.model.result.CleaningSummary;
import org.windrow.spatial.geometry.Crs;
import org.windrow.trial.design.PastLayer;

/**
 * The harvests that a forecast comes from.
 *
 * @param layers those of no known season as they are listed, and then the others, the latest last
 * @param seasons by layer, where its name holds a year
 */
record History(List<PastLayer> layers, Map<String, String> seasons) {
  /** Leaves out what did not come before the plan's own trials. Takes the job's inputs by name. */
  static History of(Task.ForecastTrial task, Map<String, Document> inputs, Crs crs) {
    Map<String, String> seasons = new HashMap<>();
    Stream.concat(task.history().stream(), task.harvests().stream())
        .forEach(
            id ->
                Optional.ofNullable(inputs.get(Names.cleaning(id)))
                    .map(cleaned -> cleaned.summary(CleaningSummary.class).season())
                    .filter(season -> Seasons.isEarlier(season, season).isPresent())
                    .ifPresent(season -> seasons.put(id, season)));
    Comparator<String> byYear =
        (a, b) ->
            Boolean.compare(
                Seasons.isEarlier(b, a).orElseThrow(), Seasons.isEarlier(a, b).orElseThrow());
    List<String> ids =
        task.history().stream()
            .filter(
                id ->
                    task.harvests().stream()
                        .allMatch(
                            own ->
                                Seasons.isEarlier(seasons.get(id), seasons.get(own)).orElse(true)))
            .sorted(Comparator.comparing(seasons::get, Comparator.nullsFirst(byYear)))
            .toList();
    return new History(PastLayer.of(ids, inputs, crs), seasons);
  }

  /**
   * What stands for the trial's past, where one harvest stands for the trial's: those of every
   * other year. A verdict leans on none whose season is not known.
   */
  List<PastLayer> besides(PastLayer harvest) {
    String own = seasons.get(harvest.id());
    return layers.stream()
        .filter(
            other ->
                Seasons.isEarlier(seasons.get(other.id()), own).orElse(false)
                    || Seasons.isEarlier(own, seasons.get(other.id())).orElse(false))
        .toList();
  }
}
