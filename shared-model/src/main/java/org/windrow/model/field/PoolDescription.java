package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.windrow.quantity.Measured;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/**
 * Trials to judge together: stored ones, or those in a table of replicate strips.
 *
 * @param trials each as field/trial or field/*
 * @param treatment the one to pool, of trials that have several
 * @param input the one to pool, of trials that have two or differ in theirs
 * @param rates the two between which the effect is measured
 * @param unit of the table's yields
 * @param expectedYield of the control where the answer will be used, in t/ha
 * @param alike names of inputs or treatments that are to be pooled as one
 */
public record PoolDescription(
    @Nullable List<String> trials,
    @Nullable String treatment,
    @Nullable String input,
    @Nullable List<Quantity> rates,
    @Nullable Unit rateUnit,
    @Nullable String file,
    @Nullable Columns columns,
    @Nullable Map<String, List<String>> where,
    @Nullable String encoding,
    @Nullable String separator,
    @Nullable String decimal,
    @Nullable String unit,
    @Nullable String crop,
    @Measured("t/ha") @Nullable Quantity expectedYield,
    @Nullable Prices prices,
    @Nullable List<String> alike) {
  public static final String ALL_TRIALS = "*";

  /** The table's columns. One that is not named goes by its key. */
  public record Columns(
      @Nullable String trial, @Nullable String treated, @Nullable String control) {}

  /** An entry in the pool's list of trials. */
  public record Member(String field, String trial) {
    public boolean takes(String trialId) {
      return trial.equals(ALL_TRIALS) || trial.equals(trialId);
    }
  }

  public PoolDescription {
    where = where == null ? null : new TreeMap<>(where);
  }

  public List<Member> members() {
    return requireNonNullElse(trials, List.<String>of()).stream()
        .map(entry -> entry.split("/", 2))
        .map(steps -> new Member(steps[0], steps[1]))
        .toList();
  }

  /** The fields of its members, each once. */
  public List<String> fields() {
    return members().stream().map(Member::field).distinct().sorted().toList();
  }
}
