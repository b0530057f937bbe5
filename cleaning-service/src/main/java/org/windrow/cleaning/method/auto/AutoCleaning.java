package org.windrow.cleaning.method.auto;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.windrow.cleaning.method.ValueLimits;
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
  private static final List<Filter> MACHINE_FILTERS =
      FILTERS.stream()
          .filter(filter -> filter.name().compareTo(CleaningFilter.LIMITS) < 0)
          .toList();
  private static final List<Filter> STATISTICAL_FILTERS =
      FILTERS.subList(MACHINE_FILTERS.size(), FILTERS.size());

  /** Below this, statistics would cut real variation out of a few costly samples. */
  private static final int LEAST_POINTS = 100;

  /** What the filters did, and what they found of each machine. */
  public record Report(
      Map<CleaningFilter, FilterReport> filters,
      Map<String, CleaningSummary.Machine> machines,
      @Nullable Double weighedFactor) {
    public static final Report NONE = new Report(Map.of(), Map.of(), null);
  }

  private AutoCleaning() {}

  public static Report clean(
      Harvest harvest, ValueLimits limits, @Nullable Quantity weighed, List<Fact> warnings) {
    CleaningSettings given = harvest.task.cleaning();
    LayerKind kind = harvest.task.kind();
    Map<CleaningFilter, FilterReport> reports = new EnumMap<>(CleaningFilter.class);
    BiConsumer<Filter, Optional<Fact>> run =
        (filter, obstacle) ->
            reports.put(
                filter.name(),
                given.isOff(filter.name())
                    ? FilterReport.OFF
                    : obstacle
                        .map(FilterReport::skipped)
                        .orElseGet(() -> filter.apply(harvest, given.threshold(filter.name()))));

    MACHINE_FILTERS.forEach(
        filter ->
            run.accept(
                filter,
                Optional.of(Fact.of("cleaning.no-yield-layer"))
                    .filter(reason -> kind != LayerKind.YIELD)));
    Double weighedFactor = weighed == null ? null : WeighedTotal.apply(harvest, weighed);
    limits.apply(harvest.sieve);
    reports.put(
        CleaningFilter.LIMITS,
        given.isOff(CleaningFilter.LIMITS) ? FilterReport.OFF : FilterReport.applied(null));
    Optional<Fact> obstacle =
        Optional.ofNullable(
            kind == LayerKind.APPLIED
                ? Fact.of("cleaning.applied-rates")
                : harvest.sieve.kept().length < LEAST_POINTS
                    ? Fact.of("cleaning.few-points", "least", LEAST_POINTS)
                    : null);
    STATISTICAL_FILTERS.forEach(filter -> run.accept(filter, obstacle));

    warnings.addAll(harvest.warnings);
    if (harvest.sieve.kept().length < harvest.readings.rows() / 2) {
      warnings.add(Fact.of("cleaning.most-removed"));
    }
    Map<String, CleaningSummary.Machine> machines = new TreeMap<>();
    harvest.machines.forEach(
        (name, readings) -> {
          Map<CleaningFilter, Double> thresholds =
              harvest.tracks.stream()
                  .filter(track -> track.machine.equals(name))
                  .findFirst()
                  .map(track -> track.thresholds)
                  .orElse(Map.of());
          machines.put(
              name,
              new CleaningSummary.Machine(
                  readings.length,
                  thresholds.get(CleaningFilter.FLOW_DELAY),
                  harvest.gains.get(name),
                  thresholds));
        });
    return new Report(reports, machines, weighedFactor);
  }
}
