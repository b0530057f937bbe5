package org.windrow.model.field;

import static java.util.Objects.requireNonNullElse;
import static org.windrow.model.field.SettingRules.between;
import static org.windrow.model.field.SettingRules.oneOf;
import static org.windrow.model.field.SettingRules.rate;
import static org.windrow.model.field.SettingRules.rateUnit;
import static org.windrow.model.field.SettingRules.require;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.windrow.fact.Fact;
import org.windrow.model.input.Ids;
import org.windrow.model.input.Limits;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;

/** The rules for a pool. */
final class PoolChecks {
  private PoolChecks() {}

  static void pool(FieldDescription field, PoolDescription pool) {
    require((pool.trials() == null) != (pool.file() == null), "trials", "description.pool-source");
    between("expectedYield", pool.expectedYield(), 0.1, 300, Unit.T_PER_HA);
    rateUnit("rateUnit", pool.rateUnit());
    if (pool.prices() != null) {
      PriceChecks.ofOneInput(pool.prices(), pool.rateUnit());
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
        "",
        "description.pool-keys-of-a-file");
    require(
        !entries.isEmpty() && entries.size() <= Limits.POOL_ENTRIES,
        "trials",
        Fact.of("description.pool-entries", "most", Limits.POOL_ENTRIES));
    for (String entry : entries) {
      require(
          entry != null && entry.contains("/"),
          "trials",
          Fact.of("description.pool-entry", "entry", String.valueOf(entry)));
    }
    List<String> own = field.trials().stream().map(TrialDescription::id).toList();
    for (PoolDescription.Member member : pool.members()) {
      Ids.require("trials", member.field());
      if (!member.trial().equals(PoolDescription.ALL_TRIALS)) {
        Ids.require("trials", member.trial());
      }
      if (member.field().equals(field.id()) && own.stream().noneMatch(member::takes)) {
        oneOf("trials", member.trial(), own, "trial");
      }
    }
    require(
        pool.alike() == null
            || (pool.alike().size() > 1 && pool.alike().stream().allMatch(Objects::nonNull)),
        "alike",
        "description.pool-alike");
    List<Quantity> rates = pool.rates();
    if (rates != null) {
      require(
          rates.size() == 2
              && rates.stream().allMatch(Objects::nonNull)
              && DescriptionChecks.isBelow(rates.get(0), rates.get(1)),
          "rates",
          "description.pool-rates");
      rates.forEach(rate -> rate("rates", rate, pool.rateUnit()));
      require(pool.treatment() == null, "rates", "description.pool-rates-or-treatment");
    }
  }

  private static void table(PoolDescription pool) {
    require(
        Stream.of(pool.treatment(), pool.input(), pool.rates(), pool.rateUnit(), pool.alike())
            .allMatch(Objects::isNull),
        "",
        "description.pool-keys-of-trials");
    DescriptionChecks.textFile(
        requireNonNullElse(pool.where(), Map.of()),
        pool.encoding(),
        pool.separator(),
        pool.decimal());
    require(
        pool.prices() == null || pool.unit() != null || pool.expectedYield() != null,
        "unit",
        "description.pool-needs-yield");
  }
}
