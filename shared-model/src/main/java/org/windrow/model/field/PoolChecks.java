package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.require;
import static org.windrow.model.input.InputException.quote;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.windrow.model.input.Ids;
import org.windrow.model.input.InputException;
import org.windrow.model.input.Limits;
import org.windrow.model.input.Spelling;
import org.windrow.quantity.Quantity;

/** The rules for a pool. */
final class PoolChecks {
  private PoolChecks() {}

  static void pool(FieldDescription field, PoolDescription pool) {
    require(
        (pool.trials() == null) != (pool.file() == null),
        "give either 'trials', such as [north-40/nitrogen], or a 'file' of replicate strips");
    between("expectedYield", pool.expectedYield(), 0.1, 300);
    if (pool.prices() != null) {
      TrialChecks.pricesOfOneInput(pool.prices());
    }
    if (pool.trials() != null) {
      stored(field, pool, pool.trials());
    } else {
      table(pool);
    }
  }

  private static void stored(FieldDescription field, PoolDescription pool, List<String> entries) {
    require(
        Stream.of(
                pool.columns(),
                pool.where(),
                pool.encoding(),
                pool.separator(),
                pool.decimal(),
                pool.unit())
            .allMatch(Objects::isNull),
        "columns, where, encoding, separator, decimal and unit belong to a 'file'; remove them");
    require(
        !entries.isEmpty() && entries.size() <= Limits.POOL_ENTRIES,
        "'trials' must have from 1 to " + Limits.POOL_ENTRIES + " entries");
    entries.forEach(
        entry ->
            require(
                entry != null && entry.contains("/"),
                "trials: "
                    + quote(String.valueOf(entry))
                    + " must be written as field/trial, or field/* for all of a field's trials"));
    List<String> own = field.trials().stream().map(TrialDescription::id).toList();
    for (PoolDescription.Member member : pool.members()) {
      Ids.require("trials: the field", member.field());
      if (!member.trial().equals(PoolDescription.ALL_TRIALS)) {
        Ids.require("trials: the trial", member.trial());
      }
      if (member.field().equals(field.id()) && own.stream().noneMatch(member::takes)) {
        throw new InputException(
            "trials: this field has no trial "
                + quote(member.trial())
                + "; "
                + Spelling.suggest(member.trial(), own));
      }
    }
    List<Quantity> rates = pool.rates();
    require(
        rates == null
            || (rates.size() == 2
                && rates.stream()
                    .allMatch(
                        rate ->
                            rate != null
                                && rate.value() >= 0
                                && rate.value() <= TrialChecks.MOST_RATE)
                && rates.get(0).value() < rates.get(1).value()),
        "'rates' must be a lower and a higher rate, such as [0, 120]");
    require(
        rates == null || pool.treatment() == null, "give 'rates' or a named 'treatment', not both");
  }

  private static void table(PoolDescription pool) {
    require(
        Stream.of(pool.treatment(), pool.input(), pool.rates(), pool.rateUnit())
            .allMatch(Objects::isNull),
        "treatment, input, rates and rateUnit belong to stored 'trials'; remove them");
    DescriptionChecks.textFile(
        requireNonNullElse(pool.where(), Map.of()),
        pool.encoding(),
        pool.separator(),
        pool.decimal());
    require(
        pool.prices() == null || pool.unit() != null || pool.expectedYield() != null,
        "'prices' need to know how large a yield is; give the table's 'unit', such as t/ha, or an"
            + " 'expectedYield'");
  }
}
