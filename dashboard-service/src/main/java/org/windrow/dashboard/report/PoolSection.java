package org.windrow.dashboard.report;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.stream.IntStream;
import org.windrow.dashboard.export.StoredResult;
import org.windrow.fact.Fact;
import org.windrow.model.data.Names;
import org.windrow.model.data.Table;
import org.windrow.model.result.PoolSummary;
import org.windrow.quantity.Quantity;
import org.windrow.quantity.Unit;
import org.windrow.wording.Wording;

/** A pool's answer, and the trials behind it. */
final class PoolSection {
  private static final int MOST_LISTED = 40;

  private PoolSection() {}

  static Section of(Sources sources) {
    Section section = sources.section(Fact.of("report.pool"));
    sources.story().conclusion(Names.POOL).ifPresent(section.leads::add);
    sources.result(Names.POOL).ifPresent(result -> addTrials(sources.words(), result, section));
    return section;
  }

  private static void addTrials(Wording words, StoredResult result, Section section) {
    PoolSummary pool = result.summary(PoolSummary.class);
    Table trials = result.table(Names.POOLED_TRIALS);
    section.forests.add(ForestPlot.of(words, pool, trials));
    Unit unit = requireNonNullElse(pool.rateUnit(), Unit.NONE);
    if (trials.hasNumbers("bestRate") && trials.rows() <= MOST_LISTED) {
      section.list(
          Fact.of("report.best-rates"),
          Fact.of("report.best-rates-columns"),
          IntStream.range(0, trials.rows())
              .mapToObj(
                  i ->
                      List.of(
                          trials.textsOrEmpty("field")[i],
                          trials.textsOrEmpty("trial")[i],
                          trials.textsOrEmpty("season")[i],
                          Quantity.of(trials.numbersOrNaN("bestRate")[i], unit))));
    }
    section.list(
        Fact.of("report.left-out"),
        Fact.of("report.left-out-columns"),
        pool.leftOut().entrySet().stream()
            .map(each -> List.of(each.getKey(), words.sentence(each.getValue()))));
    section.warn(pool.warnings());
  }
}
