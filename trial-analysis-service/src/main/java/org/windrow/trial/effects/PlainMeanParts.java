package org.windrow.trial.effects;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.windrow.model.result.Blur;
import org.windrow.model.result.EffectsSummary.InMean;
import org.windrow.spatial.Stats;
import org.windrow.trial.design.TrialPoints;
import org.windrow.trial.footprint.Doses;
import org.windrow.trial.footprint.Footprint;
import org.windrow.trial.footprint.Stations;

/** What the fitted model takes the plain mean of each level's readings to hold. */
final class PlainMeanParts {
  private PlainMeanParts() {}

  /** Takes what the past harvests expect of each station that holds readings. */
  static List<InMean> of(
      TrialPoints trial, Doses doses, Footprint footprint, Blur blur, double[] past, int control) {
    Stations stations = footprint.stations();
    List<double[]> recorded =
        Arrays.stream(footprint.cut(blur.across()))
            .map(footprint.smear(blur.along(), blur.shift()))
            .map(stations::atReadings)
            .toList();
    double[] expected = stations.atReadings(past);
    int[] levels = doses.levelsOf(trial);
    int[] inPlots = trial.inPlots();
    List<int[]> own =
        IntStream.range(0, doses.size())
            .mapToObj(level -> Arrays.stream(inPlots).filter(i -> levels[i] == level).toArray())
            .toList();
    ToDoubleBiFunction<double[], Integer> over =
        (values, level) ->
            Stats.mean(Stats.select(values, own.get(level)))
                - Stats.mean(Stats.select(values, own.get(control)));
    return IntStream.range(0, doses.size())
        .filter(level -> own.get(level).length > 0 && own.get(control).length > 0)
        .mapToObj(
            level ->
                new InMean(
                    doses.names().get(level),
                    recorded.stream().map(shares -> over.applyAsDouble(shares, level)).toList(),
                    over.applyAsDouble(expected, level)))
        .toList();
  }
}
