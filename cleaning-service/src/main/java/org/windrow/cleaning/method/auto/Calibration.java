package org.windrow.cleaning.method.auto;

import static java.util.Objects.requireNonNull;

import com.google.auto.service.AutoService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.spatial.Cholesky;
import org.windrow.spatial.Stats;

/**
 * Brings the machines to one scale, if they differ by more than some share. Passes side by side
 * show how machines differ but not which is right, so the field's total stays as it was logged.
 *
 * <p>Where passes meet, the ratio of their yields is that of their machines times that of their
 * treatments. Both are fitted together. If a machine cut exactly one treatment the two cannot be
 * told apart, and the difference is left to the treatment.
 */
@AutoService(Filter.class)
public final class Calibration implements Filter {
  private static final double LEAST_SHARE = 0.02;
  private static final double LARGE_RATIO = 1.1;
  private static final int SAMPLED_READINGS = 100_000;
  private static final int LEAST_PAIRS = 30;
  private static final int MAX_TREATMENTS = 300;

  /**
   * The pass where two machines meet is often a narrow one, so passes further apart must bear it
   * out.
   */
  private static final double AGREEMENT = 0.1;

  /** Penalties in units of one pair. That on treatments is far the weaker, so they win a tie. */
  private static final double MACHINE_PENALTY = 1;

  private static final double TREATMENT_PENALTY = 1e-3;

  private record Meeting(int machine, int treatment, int otherMachine, int otherTreatment) {}

  @Override
  public CleaningFilter name() {
    return CleaningFilter.CALIBRATION;
  }

  @Override
  public FilterReport apply(Harvest harvest, OptionalDouble given) {
    if (harvest.tracks.size() < 2) {
      if (harvest.machines.size() == 1) {
        harvest.machines.keySet().forEach(machine -> harvest.gains.put(machine, 1.0));
      }
      return FilterReport.skipped(
          harvest.machines.size() == 1
              ? Fact.of("cleaning.one-machine")
              : harvest.lacksTracks().orElse(Fact.of("cleaning.one-track")));
    }
    Map<Meeting, double[]> meetings = meetings(harvest, 1);
    Set<Integer> linked = linkedToFirst(meetings);
    if (linked.size() < 2) {
      return FilterReport.skipped(Fact.of("cleaning.machines-apart"));
    }
    double[] beside = fit(meetings, harvest.tracks.size());
    double[] furtherIn = fit(meetings(harvest, 2, 3, 4), harvest.tracks.size());
    // All gains come from one fit, or machines that agree with each other would be pulled apart.
    double[] logGains =
        linked.stream()
                .anyMatch(
                    machine ->
                        Math.abs(beside[machine] - furtherIn[machine]) > AGREEMENT
                            && Math.abs(furtherIn[machine]) < Math.abs(beside[machine]))
            ? furtherIn
            : beside;
    double least = given.orElse(LEAST_SHARE);
    Map<String, Double> divisors = new TreeMap<>();
    for (int machine : linked) {
      double gain = Math.exp(logGains[machine]);
      String name = harvest.tracks.get(machine).machine;
      harvest.gains.put(name, gain);
      divisors.put(name, Math.abs(gain - 1) > least ? gain : 1);
    }
    correct(harvest, divisors);
    return FilterReport.applied(least);
  }

  private static void correct(Harvest harvest, Map<String, Double> divisors) {
    double[] values = harvest.sieve.values();
    double logged = 0;
    double levelled = 0;
    for (Map.Entry<String, Double> machine : divisors.entrySet()) {
      double total = total(harvest, requireNonNull(harvest.machines.get(machine.getKey())));
      logged += total;
      levelled += total / machine.getValue();
    }
    double scale = levelled > 0 ? logged / levelled : 1;
    divisors.forEach(
        (name, divisor) ->
            Arrays.stream(requireNonNull(harvest.machines.get(name)))
                .forEach(i -> values[i] *= scale / divisor));
    if (Collections.max(divisors.values()) > LARGE_RATIO * Collections.min(divisors.values())) {
      List<Fact> changes = new ArrayList<>();
      divisors.forEach(
          (name, divisor) ->
              changes.add(
                  Fact.of(
                      "cleaning.machine-changed",
                      "machine",
                      name,
                      "raised",
                      scale > divisor,
                      "percent",
                      Math.round(100 * Math.abs(scale / divisor - 1)))));
      harvest.warnings.add(
          Fact.of(
              "cleaning.machines-differ",
              "changes",
              changes,
              "weighed",
              harvest.task.cleaning().weighedTonnes() != null));
    }
  }

  /**
   * In proportion to the grain of the readings that are kept, where each stands for the ground
   * since the last.
   */
  private static double total(Harvest harvest, int[] readings) {
    return Arrays.stream(readings)
        .filter(harvest.sieve::isKept)
        .mapToDouble(i -> harvest.sieve.values()[i] * hectares(harvest, i))
        .filter(Double::isFinite)
        .sum();
  }

  private static double hectares(Harvest harvest, int i) {
    double logged = harvest.hectares(i);
    return logged > 0 || harvest.trackOf[i] < 0
        ? logged
        : harvest.track(i).stepMetres * harvest.width(harvest.track(i)) / 10_000;
  }

  /** The log ratios of neighbouring readings, wherever machine or treatment differ. */
  private static Map<Meeting, double[]> meetings(Harvest harvest, int... passesApart) {
    double[] values = harvest.sieve.values();
    IntUnaryOperator treatment = i -> Math.min(MAX_TREATMENTS, harvest.treatments[i]);
    Map<Meeting, DoubleStream.Builder> ratios = new LinkedHashMap<>();
    int sampled = Math.max(2000, SAMPLED_READINGS / harvest.tracks.size() / passesApart.length);
    for (Track track : harvest.tracks) {
      List<PassPairs.Pair> pairs = new ArrayList<>();
      for (int apart : passesApart) {
        pairs.addAll(PassPairs.of(harvest, track, apart, sampled));
      }
      for (PassPairs.Pair pair : pairs) {
        Meeting meeting =
            new Meeting(
                harvest.trackOf[pair.own()],
                treatment.applyAsInt(pair.own()),
                harvest.trackOf[pair.beside()],
                treatment.applyAsInt(pair.beside()));
        boolean differs =
            meeting.machine() != meeting.otherMachine()
                || meeting.treatment() != meeting.otherTreatment();
        boolean alive = !harvest.spared.get(pair.own()) && !harvest.spared.get(pair.beside());
        if (differs && alive && values[pair.own()] > 0 && values[pair.beside()] > 0) {
          ratios
              .computeIfAbsent(meeting, key -> DoubleStream.builder())
              .add(Math.log(values[pair.own()] / values[pair.beside()]));
        }
      }
    }
    Map<Meeting, double[]> meetings = new LinkedHashMap<>();
    ratios.forEach((meeting, logs) -> meetings.put(meeting, logs.build().toArray()));
    return meetings;
  }

  private static Set<Integer> linkedToFirst(Map<Meeting, double[]> meetings) {
    Map<List<Integer>, Integer> pairs = new HashMap<>();
    meetings.forEach(
        (meeting, logs) ->
            pairs.merge(
                Stream.of(meeting.machine(), meeting.otherMachine()).sorted().toList(),
                logs.length,
                Integer::sum));
    Set<Integer> linked = new TreeSet<>(Set.of(0));
    for (int before = 0; before < linked.size(); ) {
      before = linked.size();
      pairs.forEach(
          (machines, count) -> {
            if (count >= LEAST_PAIRS && machines.stream().anyMatch(linked::contains)) {
              linked.addAll(machines);
            }
          });
    }
    return linked;
  }

  /** Least squares on each meeting's median. The machines' terms come first, and the first is 0. */
  private static double[] fit(Map<Meeting, double[]> meetings, int machines) {
    int size =
        machines
            + 1
            + meetings.keySet().stream()
                .mapToInt(meeting -> Math.max(meeting.treatment(), meeting.otherTreatment()))
                .max()
                .orElse(0);
    double[] normal = new double[size * size];
    double[] terms = new double[size];
    IntStream.range(0, size)
        .forEach(k -> normal[k * size + k] = k < machines ? MACHINE_PENALTY : TREATMENT_PENALTY);
    meetings.forEach(
        (meeting, logs) -> {
          int[] at = {
            meeting.machine(),
            meeting.otherMachine(),
            machines + meeting.treatment(),
            machines + meeting.otherTreatment()
          };
          int[] signs = {at[0] == 0 ? 0 : 1, at[1] == 0 ? 0 : -1, 1, -1};
          double median = Stats.median(logs);
          for (int a = 0; a < at.length; a++) {
            terms[at[a]] += signs[a] * median * logs.length;
            for (int b = 0; b < at.length; b++) {
              normal[at[a] * size + at[b]] += signs[a] * signs[b] * (double) logs.length;
            }
          }
        });
    if (Cholesky.factor(normal, size) < size) {
      throw new IllegalStateException("penalised normal equations are singular");
    }
    Cholesky.forward(normal, size, terms, size);
    Cholesky.backward(normal, size, terms, size);
    return terms;
  }
}
