package org.windrow.simulator;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.result.CleaningSummary;
import org.windrow.spatial.Stats;

/**
 * How cleaning did on a {@link FaultyHarvest}.
 *
 * @param worstDelayError in logging intervals, over the machines
 * @param gainError of the second machine, as a share
 * @param effectChange of the response to nitrogen among the kept readings, as a share
 */
public record CleaningScore(
    double faultsRemoved,
    double soundRemoved,
    double worstDelayError,
    double gainError,
    double effectChange) {
  /** Takes the layer that was cleaned from the harvest's readings, in their order. */
  public static CleaningScore of(FaultyHarvest harvest, Document cleaned) {
    List<FaultyHarvest.Reading> truth = harvest.readings();
    String[] removedBy = cleaned.table(Names.POINTS).textColumn("removedBy");
    double[] values = cleaned.table(Names.POINTS).column("value");
    Map<String, CleaningSummary.Machine> machines =
        cleaned.summary(CleaningSummary.class).machines();
    ToDoubleFunction<String> delay =
        machine -> requireNonNullElse(requireNonNull(machines.get(machine)).delaySeconds(), 0.0);
    // Faulty grain spoils the place to which cleaning has moved it.
    Set<String> spoilt = new HashSet<>();
    for (FaultyHarvest.Reading reading : truth) {
      if (reading.faultyGrain()) {
        String machine = reading.logged().machine();
        long seconds = Math.round(delay.applyAsDouble(machine));
        spoilt.add(machine + reading.logged().time().minusSeconds(seconds));
      }
    }
    Map<Boolean, Double> removed =
        IntStream.range(0, truth.size())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    i ->
                        truth.get(i).fault().isEmpty()
                            && !spoilt.contains(
                                truth.get(i).logged().machine() + truth.get(i).logged().time()),
                    Collectors.averagingDouble(i -> removedBy[i].isEmpty() ? 0 : 1)));
    int[] kept = Stats.where(truth.size(), i -> removedBy[i].isEmpty());
    double[] rates =
        Stats.centred(Arrays.stream(kept).mapToDouble(i -> truth.get(i).rate()).toArray());
    // Nothing in the data tells which machine is right, so the logged total sets the scale.
    double scale =
        truth.stream()
            .mapToDouble(reading -> reading.logged().machine().equals("B") ? harvest.gain() : 1)
            .average()
            .orElseThrow();
    double[] gains =
        Arrays.stream(kept)
            .mapToDouble(i -> values[i] / scale - truth.get(i).baseYield())
            .toArray();
    double response = Stats.dot(rates, gains) / Stats.dot(rates, rates);

    double delayError =
        harvest.delaySeconds().entrySet().stream()
            .mapToDouble(
                actual -> Math.abs(delay.applyAsDouble(actual.getKey()) - actual.getValue()))
            .max()
            .orElseThrow();
    return new CleaningScore(
        removed.getOrDefault(false, 0.0),
        removed.getOrDefault(true, 0.0),
        delayError / harvest.intervalSeconds(),
        requireNonNullElse(requireNonNull(machines.get("B")).relativeGain(), 1.0) / harvest.gain()
            - 1,
        response / FaultyHarvest.RESPONSE - 1);
  }
}
