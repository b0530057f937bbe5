package org.windrow.model.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.windrow.model.event.Service;
import org.windrow.model.event.Status;
import org.windrow.model.input.InputException;
import org.windrow.wording.Wording;

class FailuresTest {
  private static final Status.Basis BASIS = new Status.Basis("", Map.of(), Map.of(), 0);
  private static final Failures OF_A_SERVICE = new Failures(Service.GEOSTAT, "run-1");

  @ParameterizedTest
  @CsvSource({
    "layers/yield/cleaning, cleaning.min, layers.yield.cleaning.min",
    "layers/yield/readings, '', layers.yield",
    "layers/yield/surface, .cellSize, cellSize",
    "layers/correlations, '', layers",
    "boundary/outline, boundaryCrs, boundaryCrs",
    "trials/n/verdict, prices.input, trials.n.prices.input",
    "trials/inputs/design/shapes, design, trials.inputs.design",
    "trials/n/inputs/seed/effects, prices.input, trials.n.inputs.seed.price",
    "trials/n/inputs/seed/effects, prices.grain, trials.n.prices.grain",
    "trials/n/inputs/seed/effects, control, trials.n.control",
    "trials/n/inputs/seed/prescription, prescription.min, trials.n.inputs.seed.prescription.min",
    "trials/n/inputs/seed/layout, '', trials.n.inputs.seed",
    "trials/n/inputs/seed/layout, .crs, crs",
    "plans/p/plots, width, plans.p.width",
    "pool/table/strips, table, pool.table",
    "zones/zones, layers, zoning.layers",
    "stability/trend, limit, stability.limit"
  })
  void aQuestionStartsAtTheTopOfTheDescription(String job, String setting, String expected) {
    InputException fault =
        new InputException("which?")
            .asking(List.of("a"), setting.isEmpty() ? new String[0] : setting.split("\\.", -1));
    Status.Outcome outcome = OF_A_SERVICE.outcome(job, BASIS, fault, Wording.DEFAULT);
    assertThat(outcome.questions())
        .containsExactly(
            new InputException.Question(List.of(expected.split("\\.", -1)), List.of("a")));
    assertThat(outcome.gaveUp()).isNull();
  }

  @Test
  void theRemedyDependsOnWhereTheJobRan() {
    Throwable full = new OutOfMemoryError();
    assertThat(OF_A_SERVICE.outcome("zones/zones", BASIS, full, Wording.DEFAULT))
        .matches(outcome -> "run-1".equals(outcome.gaveUp()))
        .matches(outcome -> String.valueOf(outcome.error()).contains("give the service more"));
    assertThat(Failures.ONE_OFF.outcome("zones/zones", BASIS, full, Wording.DEFAULT).error())
        .contains("WINDROW_JAVA_OPTS");
    assertThat(
            OF_A_SERVICE
                .outcome("zones/zones", BASIS, new IllegalStateException("inner"), Wording.DEFAULT)
                .error())
        .contains("the geostat service's log")
        .doesNotContain("inner");
  }
}
