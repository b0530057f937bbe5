package org.windrow.trial.pool;

import static java.util.Objects.requireNonNull;
import static org.windrow.model.input.InputException.quote;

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
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.windrow.model.data.Document;
import org.windrow.model.data.Names;
import org.windrow.model.field.LayerKind;
import org.windrow.model.field.PoolDescription;
import org.windrow.model.input.InputException;
import org.windrow.model.job.Task;
import org.windrow.model.result.Effect;
import org.windrow.model.result.EstimatesSummary;
import org.windrow.quantity.Crop;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.spatial.Stats;
import org.windrow.text.Decimals;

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
  private final Map<String, String> leftOut = new TreeMap<>();
  private final List<String> warnings = new ArrayList<>();
  private List<Stored> kept;

  private StoredTrials(PoolDescription pool, List<Stored> all) {
    this.pool = pool;
    Map<String, List<Stored>> byField = all.stream().collect(Collectors.groupingBy(Stored::field));
    Set<Stored> named = new LinkedHashSet<>();
    for (PoolDescription.Member member : pool.members()) {
      List<Stored> found =
          byField.getOrDefault(member.field(), List.of()).stream()
              .filter(stored -> member.takes(stored.estimates().trial()))
              .toList();
      named.addAll(found);
      if (found.isEmpty()) {
        leftOut.put(member.field() + "/" + member.trial(), "it has no result");
      }
    }
    kept = named.stream().sorted(Comparator.comparing(Stored::name)).toList();
  }

  /** Takes the job's inputs by name. */
  static Members of(Task.PoolTrials task, Map<String, Document> inputs) {
    return new StoredTrials(
            task.pool(),
            inputs.entrySet().stream()
                .filter(input -> Names.kind(input.getKey()).equals("estimates"))
                .sorted(Map.Entry.comparingByKey())
                .map(
                    input ->
                        new Stored(
                            Names.fieldOf(input.getKey()).orElse(task.field()),
                            input.getValue().summary(EstimatesSummary.class)))
                .toList())
        .choose();
  }

  private Members choose() {
    keep(
        stored ->
            stored.estimates().input() == null || stored.estimates().input().equals(pool.input()),
        "it has two inputs, and the pool's 'input' names neither");
    keep(
        stored -> stored.estimates().unit().equals(LayerKind.YIELD.unit()),
        "it is not judged on a yield");
    boolean rates =
        pool.rates() != null
            || pool.input() != null
            || (pool.treatment() == null
                && commonest(stored -> stored.estimates().curve() != null));
    keep(
        stored -> (stored.estimates().curve() != null) == rates,
        rates
            ? "its treatments are names, and the pool's are rates"
            : "its treatments are rates, and the pool's are names");
    return rates ? ofRates() : ofNames();
  }

  private Members ofNames() {
    String named = pool.treatment();
    Function<Stored, Optional<Map.Entry<String, Effect>>> effect =
        stored -> {
          Map<String, Effect> effects = requireNonNull(stored.estimates().effects());
          return effects.entrySet().stream()
              .filter(
                  each ->
                      named == null ? effects.size() == 1 : each.getKey().equalsIgnoreCase(named))
              .findFirst();
        };
    keep(
        stored -> effect.apply(stored).isPresent(),
        named == null
            ? "it has several treatments; name one as the pool's 'treatment'"
            : "it has no treatment " + quote(named) + " beside its control");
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
            .filter(names::contains)
            .distinct()
            .toList();
    if (named == null && !swapped.isEmpty()) {
      throw new InputException(
          quote(swapped)
              + " is the control of some trials and the treatment of others; give the trials the"
              + " same 'control', or name the pool's 'treatment'");
    }
    if (named == null && names.size() > 1) {
      warnings.add(
          "the treatments "
              + quote(names)
              + " were pooled as one; name the pool's 'treatment' if they differ");
    }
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
        named != null ? named : names.size() == 1 ? names.get(0) : null,
        null);
  }

  private Members ofRates() {
    Function<Stored, Optional<Unit>> own =
        stored -> Optional.ofNullable(requireNonNull(stored.estimates().curve()).rateUnit());
    Optional<Unit> unit = Optional.ofNullable(pool.rateUnit()).or(() -> commonest(own));
    keep(
        stored -> own.apply(stored).map(Unit::dimension).equals(unit.map(Unit::dimension)),
        "its rates cannot be converted to "
            + unit.map(Unit::label).orElse("those of the others, which have no unit")
            + "; check each trial's rateUnit");
    if (pool.rateUnit() == null
        && (pool.prices() != null || pool.rates() != null)
        && kept.stream().map(own).distinct().count() > 1) {
      throw new InputException(
          "the trials' rates are in different units, so those of the pool's rates and prices are"
              + " unclear; set the pool's 'rateUnit'");
    }
    Function<Stored, TrialCurve> curve =
        stored -> new TrialCurve(requireNonNull(stored.estimates().curve()), unit.orElse(null));
    List<Double> given =
        pool.rates() == null ? null : pool.rates().stream().map(Quantity::value).toList();
    double from =
        given != null
            ? given.get(0)
            : Stats.median(kept.stream().map(curve).mapToDouble(TrialCurve::lowest).toArray());
    double to =
        given != null
            ? given.get(1)
            : Stats.median(kept.stream().map(curve).mapToDouble(TrialCurve::highest).toArray());
    double slack = (given != null ? 0.05 : 0.35) * (to - from);
    keep(
        stored ->
            curve.apply(stored).lowest() <= from + slack
                && curve.apply(stored).highest() >= to - slack,
        "its rates do not reach from "
            + Decimals.brief(from)
            + " to "
            + Decimals.brief(to)
            + "; set the pool's 'rates' to two that every trial spans");
    double low =
        given != null
            ? from
            : kept.stream().map(curve).mapToDouble(TrialCurve::lowest).max().orElseThrow();
    double high =
        given != null
            ? to
            : kept.stream().map(curve).mapToDouble(TrialCurve::highest).min().orElseThrow();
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
        new PooledCurves(kept.stream().map(curve).toList(), low, high, unit.orElse(null)));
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
      warnings.add(
          "the trials are of different crops, " + quote(crops) + "; pool each crop on its own");
    }
    long confounded = kept.stream().filter(stored -> stored.estimates().confounded()).count();
    if (confounded > 0) {
      warnings.add(
          "in "
              + confounded
              + " of the trials the treatment cannot be told from its place, so the effect may seem"
              + " to vary more than it does");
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
    keep(
        stored ->
            control.applyAsDouble(stored) > 0
                && control.applyAsDouble(stored) + gain.applyAsDouble(stored) > 0,
        "one of its treatments yielded nothing, so it has no ratio");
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

  private void keep(Predicate<Stored> test, String reason) {
    Map<Boolean, List<Stored>> sorted = kept.stream().collect(Collectors.partitioningBy(test));
    kept = requireNonNull(sorted.get(true));
    requireNonNull(sorted.get(false)).forEach(stored -> leftOut.put(stored.name(), reason));
    kept.forEach(stored -> leftOut.remove(stored.name()));
    if (kept.isEmpty()) {
      throw new InputException(
          "no trial can be pooled: "
              + leftOut.entrySet().stream()
                  .limit(3)
                  .map(each -> each.getKey() + " is left out because " + each.getValue())
                  .collect(Collectors.joining("; "))
              + ". The pool is computed as soon as one can.");
    }
  }
}
