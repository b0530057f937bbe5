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
import org.windrow.trial.footprint.Stations;

/** What the fitted model takes the plain mean of each level's readings to hold. */
final class PlainMeanParts {
  private PlainMeanParts() {}

  /**
   * Takes each input's blur, and what the past harvests expect of each station that holds readings.
   */
  static List<InMean> of(
      TrialPoints trial,
      int input,
      List<EffectsModel.Input> inputs,
      List<Blur> blurs,
      double[] past,
      int control) {
    Doses doses = inputs.get(input).doses();
    Stations stations = inputs.get(input).footprint().stations();
    List<double[]> own = recorded(inputs.get(input), blurs.get(input));
    List<double[]> other =
        inputs.size() == 1
            ? List.of(Stats.tabulate(past.length, station -> 1))
            : recorded(inputs.get(1 - input), blurs.get(1 - input));
    int[] levels = trial.levels(doses.names(), doses.rates());
    int[] inPlots = trial.inPlots();
    int[] places =
        Arrays.stream(stations.atReadings(Stats.tabulate(past.length, k -> k)))
            .mapToInt(place -> (int) place)
            .toArray();
    List<int[]> held =
        IntStream.range(0, doses.size())
            .mapToObj(
                level ->
                    Arrays.stream(inPlots)
                        .filter(i -> levels[i] == level)
                        .map(i -> places[i])
                        .toArray())
            .toList();
    ToDoubleBiFunction<double[], Integer> over =
        (values, level) ->
            Stats.mean(Stats.select(values, held.get(level)))
                - Stats.mean(Stats.select(values, held.get(control)));
    List<double[]> pairs =
        own.stream().flatMap(one -> other.stream().map(two -> Stats.times(one, two))).toList();
    return IntStream.range(0, doses.size())
        .filter(level -> held.get(level).length > 0 && held.get(control).length > 0)
        .mapToObj(
            level ->
                new InMean(
                    doses.names().get(level),
                    pairs.stream().map(shares -> over.applyAsDouble(shares, level)).toList(),
                    over.applyAsDouble(past, level)))
        .toList();
  }

  private static List<double[]> recorded(EffectsModel.Input input, Blur blur) {
    return Arrays.stream(input.footprint().cut(blur.across()))
        .map(input.footprint().smear(blur.along(), blur.shift()))
        .toList();
  }
}
