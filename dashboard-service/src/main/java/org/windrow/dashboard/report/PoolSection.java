package org.windrow.dashboard.report;

import java.util.List;
import java.util.stream.IntStream;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.field.UnitSystem;
import org.windrow.model.result.PoolSummary;

/** A pool's answer, and the trials behind it. */
final class PoolSection {
  private static final int MOST_LISTED = 40;

  private PoolSection() {}

  static Section of(Sources sources) {
    Section section = new Section("Pooled trials");
    sources
        .result(Names.POOL)
        .ifPresent(
            result -> {
              PoolSummary pool = result.summary(PoolSummary.class);
              Table trials = result.values(Names.POOLED_TRIALS).table();
              section.lead(pool.in(sources.units()));
              section.forests().add(ForestPlot.of(pool, trials));
              UnitSystem.Measure rate = sources.units().rate(pool.rateUnit());
              if (trials.hasNumbers("bestRate") && trials.rows() <= MOST_LISTED) {
                section.list(
                    "Each trial's own best rate, at the pool's prices",
                    List.of("Field", "Trial", "Season", "Best rate"),
                    IntStream.range(0, trials.rows())
                        .mapToObj(
                            i ->
                                List.of(
                                    trials.textsOrEmpty("field")[i],
                                    trials.textsOrEmpty("trial")[i],
                                    trials.textsOrEmpty("season")[i],
                                    rate.amount(trials.numbersOrNaN("bestRate")[i]))));
              }
              section.list(
                  "Left out",
                  List.of("Trial", "Why"),
                  pool.leftOut().entrySet().stream()
                      .map(each -> List.of(each.getKey(), Section.sentence(each.getValue()))));
              section.warn(pool.warnings());
            });
    return section;
  }
}
