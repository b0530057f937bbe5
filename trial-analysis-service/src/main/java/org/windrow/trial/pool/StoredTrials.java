package org.windrow.trial.pool;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.windrow.fact.Fact;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.field.Prices;
import org.windrow.model.input.Conversions;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.trial.design.Controls;

/**
 * Chooses, among stored trials, those that a pool names and that can be compared, and says why the
 * rest are left out.
 */
final class StoredTrials {
  /** A stored trial's interval already allows for its few plots. */
  private static final double FREEDOM = 1000;

  /** One trial's estimates, and the field that has it. */
  record Stored(String field, EstimatesSummary estimates) {
    String name() {
      return field + "/" + estimates.trial();
    }
  }

  private final PoolDescription pool;
  private final Sameness same;
  private final Map<String, Fact> leftOut = new TreeMap<>();
  private final List<Fact> warnings = new ArrayList<>();
  private List<Stored> kept;

  private StoredTrials(PoolDescription pool, List<Stored> all) {
    this.pool = pool;
    same = new Sameness(pool);
    Map<String, List<Stored>> byField = all.stream().collect(Collectors.groupingBy(Stored::field));
    Set<Stored> named = new LinkedHashSet<>();
    for (PoolDescription.Member member : pool.members()) {
      List<Stored> found =
          byField.getOrDefault(member.field(), List.of()).stream()
              .filter(stored -> member.takes(stored.estimates().trial()))
              .toList();
      named.addAll(found);
      if (found.isEmpty()) {
        leftOut.put(member.field() + "/" + member.trial(), Fact.of("pool.no-result"));
      }
    }
    kept = named.stream().sorted(Comparator.comparing(Stored::name)).toList();
  }

  /** Takes the job's inputs by name. */
  static Members of(Task.PoolTrials task, Map<String, Document> inputs) {
    List<Stored> all = new ArrayList<>();
    for (String name : new TreeSet<>(inputs.keySet())) {
      if (Names.kind(name).equals("estimates")) {
        EstimatesSummary estimates =
            requireNonNull(inputs.get(name)).summary(EstimatesSummary.class);
        all.add(new Stored(Names.fieldOf(name).orElse(task.field()), estimates));
      }
    }
    return new StoredTrials(task.pool(), all).choose();
  }

  private Members choose() {
    InputChoice input = new InputChoice(pool.input(), same, kept);
    keep(input::takesPart, Fact.of("pool.two-inputs"));
    keep(
        stored -> stored.estimates().unit().equals(LayerKind.YIELD.unit()),
        Fact.of("pool.not-a-yield"));
    boolean rates =
        pool.rates() != null
            || pool.input() != null
            || (pool.treatment() == null
                && commonest(stored -> stored.estimates().curve() != null));
    keep(
        stored -> (stored.estimates().curve() != null) == rates,
        Fact.of("pool.other-kind", "rates", rates));
    keep(input::takes, Fact.of("pool.other-input", "input", pool.input()));
    return rates ? ofRates(input) : ofNames(input);
  }

  private Members ofNames(InputChoice input) {
    String named = pool.treatment();
    Function<Stored, Optional<Map.Entry<String, Effect>>> effect =
        stored -> {
          Map<String, Effect> effects = requireNonNull(stored.estimates().effects());
          return effects.entrySet().stream()
              .filter(
                  each ->
                      named == null
                          ? effects.size() == 1
                          : same.treatment(each.getKey()).equals(same.treatment(named)))
              .min(Comparator.comparing(each -> !each.getKey().equalsIgnoreCase(named)));
        };
    keep(
        stored -> effect.apply(stored).isPresent(),
        Fact.of("pool.not-the-treatment", "name", named));
    keepPositive(
        stored -> stored.estimates().controlYield(),
        stored -> effect.apply(stored).orElseThrow().getValue().estimate());
    List<String> names =
        kept.stream()
            .map(stored -> effect.apply(stored).orElseThrow().getKey())
            .distinct()
            .sorted()
            .toList();
    // A trial that took the other level for its control would enter with the wrong sign.
    List<String> swapped =
        kept.stream()
            .map(stored -> requireNonNull(stored.estimates().control()))
            .filter(control -> names.stream().anyMatch(control::equalsIgnoreCase))
            .distinct()
            .toList();
    if (named == null && !swapped.isEmpty()) {
      throw InputException.of("pool.swapped", "names", swapped).asking(names, "treatment");
    }
    if (named == null && pool.prices() != null) {
      kept.stream()
          .filter(stored -> !Boolean.TRUE.equals(stored.estimates().controlGiven()))
          .forEach(StoredTrials::requireNamedControl);
    }
    input.requireOneTreatment(kept, names);
    return members(
        stored -> {
          Effect gain = effect.apply(stored).orElseThrow().getValue();
          return Members.Member.ofGain(
              stored.field(),
              stored.estimates(),
              stored.estimates().controlYield(),
              gain.estimate(),
              gain.se() * gain.se());
        },
        named != null
            ? named
            : names.stream().map(InputWords::treatment).distinct().count() == 1
                ? names.get(0)
                : null,
        null);
  }

  /** A control that was merely the first treatment says nothing of which bears the cost. */
  private static void requireNamedControl(Stored stored) {
    String control = requireNonNull(stored.estimates().control());
    List<String> treated = List.copyOf(requireNonNull(stored.estimates().effects()).keySet());
    List<String> levels = Stream.concat(Stream.of(control), treated.stream()).toList();
    if (!Controls.named(levels).equals(Optional.of(control))) {
      throw InputException.of("pool.whose-cost", "names", levels, "trial", stored.name())
          .asking(levels, "treatment");
    }
  }

  /** The pool's unit, in which the kept trials can all be stated. */
  private Unit rateUnit() {
    Function<Stored, Unit> own =
        stored ->
            requireNonNullElse(requireNonNull(stored.estimates().curve()).rateUnit(), Unit.NONE);
    List<Quantity> rates = requireNonNullElse(pool.rates(), List.of());
    Optional<Unit> typed =
        rates.stream().filter(rate -> !rate.isBare()).map(Quantity::unit).findFirst();
    Unit unit =
        Optional.ofNullable(pool.rateUnit()).or(() -> typed).orElseGet(() -> commonest(own));
    if (pool.rateUnit() != null && kept.stream().map(own).allMatch(Unit.NONE::equals)) {
      return unit;
    }
    if (pool.rateUnit() == null
        && (pool.prices() != null || typed.isPresent())
        && commonest(own).equals(Unit.NONE)) {
      throw InputException.of("pool.no-unit").asking(Unit.COMMON_RATES, "rateUnit");
    }
    keep(
        stored -> converts(own.apply(stored), unit),
        Fact.of("pool.other-unit", "unit", unit.equals(Unit.NONE) ? null : unit.label()));
    List<String> units =
        Stream.concat(Stream.of(unit), kept.stream().map(own)).map(Unit::label).distinct().toList();
    if (pool.rateUnit() == null
        && units.size() > 1
        && Stream.concat(rates.stream(), Stream.ofNullable(pool.prices()).map(Prices::input))
            .anyMatch(StoredTrials::isUnclear)) {
      throw InputException.of("pool.mixed-units").asking(units, "rateUnit");
    }
    if (pool.rateUnit() == null) {
      kept.stream()
          .flatMap(stored -> Stream.ofNullable(stored.estimates().fileRateUnit()))
          .forEach(ofFile -> requireClear(rates, ofFile, unit));
    }
    return unit;
  }

  /** Asks if a bare rate or price could as well be in the unit of an as-applied file. */
  private void requireClear(List<Quantity> rates, Unit ofFile, Unit unit) {
    boolean barePrice = pool.prices() != null && isUnclear(requireNonNull(pool.prices().input()));
    if (rates.stream().anyMatch(StoredTrials::isUnclear)
        || (barePrice && !ofFile.counted().equals(unit.counted()))) {
      throw InputException.of("pool.file-unit", "file", ofFile.label(), "own", unit.label())
          .asking(List.of(ofFile.label(), unit.label()), "rateUnit");
    }
  }

  private static boolean isUnclear(Quantity given) {
    return given.isBare() && given.value() != 0;
  }

  /** A bushel of seed has no weight to go by. */
  private static boolean converts(Unit own, Unit unit) {
    return own.equals(unit) || (own.convertsTo(unit) && !own.isInBushels() && !unit.isInBushels());
  }

  private Members ofRates(InputChoice input) {
    Unit unit = rateUnit();
    input.requireOneInput(kept);
    Function<Stored, TrialCurve> curve =
        stored -> new TrialCurve(requireNonNull(stored.estimates().curve()), unit);
    List<Double> given =
        pool.rates() == null
            ? null
            : pool.rates().stream().map(rate -> Conversions.in(unit, rate, null, "rates")).toList();
    Function<ToDoubleFunction<TrialCurve>, double[]> ends =
        end -> kept.stream().map(curve).mapToDouble(end).toArray();
    double from = given != null ? given.get(0) : Stats.median(ends.apply(TrialCurve::lowest));
    double to = given != null ? given.get(1) : Stats.median(ends.apply(TrialCurve::highest));
    double slack = (given != null ? 0.05 : 0.35) * (to - from);
    keep(
        stored ->
            curve.apply(stored).lowest() <= from + slack
                && curve.apply(stored).highest() >= to - slack,
        Fact.of("pool.short-range", "from", Quantity.of(from, unit), "to", Quantity.of(to, unit)));
    double low = given != null ? from : Stats.max(ends.apply(TrialCurve::lowest));
    double high = given != null ? to : Stats.min(ends.apply(TrialCurve::highest));
    ToDoubleFunction<Stored> control =
        stored ->
            stored.estimates().controlYield()
                + curve.apply(stored).gain(curve.apply(stored).lowest(), low);
    keepPositive(control, stored -> curve.apply(stored).gain(low, high));
    return members(
        stored ->
            Members.Member.ofGain(
                stored.field(),
                stored.estimates(),
                control.applyAsDouble(stored),
                curve.apply(stored).gain(low, high),
                curve.apply(stored).variance(low, high)),
        null,
        new PooledCurves(kept.stream().map(curve).toList(), low, high, unit));
  }

  private Members members(
      Function<Stored, Members.Member> member,
      @Nullable String treatment,
      @Nullable PooledCurves curves) {
    List<String> crops =
        kept.stream()
            .map(stored -> stored.estimates().crop())
            .filter(Objects::nonNull)
            .map(crop -> Crop.named(crop).map(Crop::label).orElse(crop))
            .distinct()
            .sorted()
            .toList();
    if (crops.size() > 1) {
      warnings.add(Fact.of("pool.mixed-crops", "crops", crops));
    }
    long confounded = kept.stream().filter(stored -> stored.estimates().confounded()).count();
    if (confounded > 0) {
      warnings.add(Fact.of("pool.confounded", "count", confounded));
    }
    return new Members(
        kept.stream().map(member).toList(),
        FREEDOM,
        null,
        treatment,
        curves,
        pool.crop() != null ? pool.crop() : crops.size() == 1 ? crops.get(0) : null,
        leftOut,
        warnings);
  }

  private void keepPositive(ToDoubleFunction<Stored> control, ToDoubleFunction<Stored> gain) {
    ToDoubleFunction<Stored> treated =
        stored -> control.applyAsDouble(stored) + gain.applyAsDouble(stored);
    keep(
        stored -> Math.max(control.applyAsDouble(stored), treated.applyAsDouble(stored)) > 0,
        Fact.of("pool.no-ratio"));
    List<String> killed =
        kept.stream()
            .filter(
                stored ->
                    Members.Member.isBeyondRatio(
                        control.applyAsDouble(stored), treated.applyAsDouble(stored)))
            .map(Stored::name)
            .toList();
    if (!killed.isEmpty()) {
      warnings.add(Fact.of("pool.killed", "trials", killed));
    }
  }

  /** Of equally common values, that of the first trial. */
  private <T> T commonest(Function<Stored, T> value) {
    return Collections.max(
            kept.stream()
                .collect(Collectors.groupingBy(value, LinkedHashMap::new, Collectors.counting()))
                .entrySet(),
            Map.Entry.comparingByValue())
        .getKey();
  }

  private void keep(Predicate<Stored> test, Fact reason) {
    Map<Boolean, List<Stored>> sorted = kept.stream().collect(Collectors.partitioningBy(test));
    kept = requireNonNull(sorted.get(true));
    requireNonNull(sorted.get(false)).forEach(stored -> leftOut.put(stored.name(), reason));
    kept.forEach(stored -> leftOut.remove(stored.name()));
    if (kept.isEmpty()) {
      List<Fact> reasons =
          leftOut.entrySet().stream()
              .limit(3)
              .map(
                  each ->
                      Fact.of("pool.left-out", "trial", each.getKey(), "reason", each.getValue()))
              .toList();
      throw InputException.of("pool.none-left", "reasons", reasons).about("trials");
    }
  }
}
