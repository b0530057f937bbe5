package org.windrow.cleaning.method.auto;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.windrow.cleaning.method.readings.ValueLimits;
import org.windrow.fact.Fact;
import org.windrow.model.field.CleaningFilter;
import org.windrow.model.field.CleaningSettings;
import org.windrow.model.field.LayerKind;
import org.windrow.model.result.CleaningSummary;
import org.windrow.model.result.CleaningSummary.FilterReport;
import org.windrow.quantity.Quantity;

/** The preset {@code auto}: first what the machine did wrong, then what the values show. */
public final class AutoCleaning {
  private static final List<Filter> FILTERS =
      ServiceLoader.load(Filter.class, Filter.class.getClassLoader()).stream()
          .map(ServiceLoader.Provider::get)
          .sorted(Comparator.comparing(Filter::name))
          .toList();

  /** Below this, statistics would cut real variation out of a few costly samples. */
  private static final int LEAST_POINTS = 100;

  /** What the filters did, and what they found of each machine. */
  public record Report(
      Map<CleaningFilter, FilterReport> filters,
      Map<String, CleaningSummary.Machine> machines,
      @Nullable Double weighedFactor,
      @Nullable Integer deadCrop) {
    public static final Report NONE = new Report(Map.of(), Map.of(), null, null);
  }

  private AutoCleaning() {}

  public static Report clean(
      Harvest harvest, ValueLimits limits, @Nullable Quantity weighed, List<Fact> warnings) {
    CleaningSettings given = harvest.task.cleaning();
    LayerKind kind = harvest.task.kind();
    Map<CleaningFilter, FilterReport> reports = new EnumMap<>(CleaningFilter.class);
    Fact noMachine = kind == LayerKind.YIELD ? null : Fact.of("cleaning.no-yield-layer");
    for (Filter filter : FILTERS) {
      if (filter.name() == CleaningFilter.MOISTURE && noMachine == null) {
        // The filters so far judged the driving. Those to come would misjudge a dead crop.
        DeadCrop.find(harvest);
      }
      if (filter.name().compareTo(CleaningFilter.LIMITS) < 0) {
        reports.put(filter.name(), run(filter, harvest, noMachine));
      }
    }
    Double weighedFactor = weighed == null ? null : WeighedTotal.apply(harvest, weighed);
    limits.apply(harvest.sieve, i -> harvest.removesZeros() && harvest.dead.get(i));
    reports.put(
        CleaningFilter.LIMITS,
        given.isOff(CleaningFilter.LIMITS) ? FilterReport.OFF : FilterReport.applied(null));
    Fact obstacle =
        kind == LayerKind.APPLIED
            ? Fact.of("cleaning.applied-rates")
            : harvest.sieve.kept().length < LEAST_POINTS
                ? Fact.of("cleaning.few-points", "least", LEAST_POINTS)
                : null;
    for (Filter filter : FILTERS) {
      reports.computeIfAbsent(filter.name(), name -> run(filter, harvest, obstacle));
    }

    warnings.addAll(harvest.warnings);
    if (harvest.sieve.kept().length < harvest.readings.rows() / 2) {
      warnings.add(Fact.of("cleaning.most-removed"));
    }
    Map<String, CleaningSummary.Machine> machines = new TreeMap<>();
    Map<String, Map<CleaningFilter, Double>> chosen = new HashMap<>();
    harvest.tracks.forEach(track -> chosen.put(track.machine, track.thresholds));
    harvest.machines.forEach(
        (name, readings) -> {
          Map<CleaningFilter, Double> own = chosen.getOrDefault(name, Map.of());
          Double delay = own.get(CleaningFilter.FLOW_DELAY);
          machines.put(
              name,
              new CleaningSummary.Machine(readings.length, delay, harvest.gains.get(name), own));
        });
    int dead = (int) harvest.dead.stream().filter(harvest.sieve::isKept).count();
    return new Report(reports, machines, weighedFactor, noMachine == null ? dead : null);
  }

  private static FilterReport run(Filter filter, Harvest harvest, @Nullable Fact obstacle) {
    CleaningSettings given = harvest.task.cleaning();
    if (given.isOff(filter.name())) {
      return FilterReport.OFF;
    }
    return obstacle != null
        ? FilterReport.skipped(obstacle)
        : filter.apply(harvest, given.threshold(filter.name()));
  }
}
